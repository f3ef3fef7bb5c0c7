package org.adit.server.service.search;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Result;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.mining.Attribute;
import org.adit.server.mining.CalendarParts;
import org.adit.server.service.query.Arguments;

/**
 * The columns that a search makes its conditions from, and those that it leaves out unasked.
 *
 * @param related made of the same columns as the target, so that they would only restate it
 * @param unusable no condition on them holds for enough rows
 */
public record SearchedColumns(
        List<Attribute> attributes, List<String> identifiers, List<String> related, List<String> unusable) {
    /**
     * What the user asked for.
     *
     * @param areNamed whether the offered columns were listed, and so are all wanted
     * @param reserved the columns of the target and the weights, of which nothing may be made
     * @param units are no conditions themselves, but their parts are, such as the weekday of a day
     */
    public record Choice(
            List<String> offered,
            boolean areNamed,
            List<String> required,
            Set<String> reserved,
            Set<String> units,
            boolean isRaw) {
        public Choice(
                List<String> offered, boolean areNamed, List<String> required, Set<String> reserved, boolean isRaw) {
            this(offered, areNamed, required, reserved, Set.of(), isRaw);
        }
    }

    public static SearchedColumns of(Primitives data, Choice choice, long minCover) {
        Set<String> reserved = asTyped(choice.reserved(), data);
        Set<String> units = asTyped(choice.units(), data);
        if (choice.required().stream()
                .anyMatch(column -> choice.reserved().contains(column) || units.contains(column))) {
            throw Arguments.bad(
                    "a rule cannot use a column of its target, its weights or its units; leave that out of --require");
        }
        Set<String> columns = new HashSet<>(choice.offered());
        columns.removeAll(reserved);
        columns.addAll(choice.required());
        Set<String> inputs = Formulas.originsOf(reserved, data);
        List<Attribute> attributes = new ArrayList<>();
        List<String> identifiers = new ArrayList<>();
        List<String> related = new ArrayList<>();
        List<Attribute> ofUnits = new ArrayList<>();
        for (Attribute attribute : Attribute.of(data, columns)) {
            boolean isNamed = choice.areNamed() || choice.required().contains(attribute.name());
            if (!isNamed && !Collections.disjoint(inputs, Formulas.originsOf(List.of(attribute.name()), data))) {
                related.add(attribute.name());
            } else if (units.contains(attribute.name())) {
                ofUnits.add(attribute);
            } else if (!isNamed
                    && !choice.isRaw()
                    && attribute.isIdentifier(data.table().rows())) {
                identifiers.add(attribute.name());
            } else {
                attributes.add(choice.isRaw() ? attribute : attribute.withKeysByValue());
            }
        }

        if (choice.isRaw()) {
            return new SearchedColumns(attributes, identifiers, related, List.of());
        }
        List<String> unusable = Attribute.names(attributes.stream()
                .filter(attribute -> !attribute.canSelect(minCover))
                .toList());
        attributes.addAll(CalendarParts.of(
                        Stream.concat(attributes.stream(), ofUnits.stream()).toList(), data)
                .stream()
                .filter(part -> !units.contains(part.name()))
                .toList());
        return new SearchedColumns(
                attributes.stream().map(CalendarParts::withWeekend).toList(), identifiers, related, unusable);
    }

    /** These columns, with the inputs of those that were typed as expressions. */
    private static Set<String> asTyped(Set<String> columns, Primitives data) {
        Map<String, Formula> definitions = Formulas.definitions(data);
        Set<String> typed = new HashSet<>(columns);
        columns.stream()
                .filter(column -> Formulas.isUnnamed(column, definitions))
                .forEach(column ->
                        typed.addAll(requireNonNull(definitions.get(column)).columns()));
        return typed;
    }

    /** Fails if no column is left. */
    public SearchedColumns requireSome() {
        if (attributes.isEmpty()) {
            throw Arguments.bad(
                    "there is no column beside the target" + (identifiers.isEmpty() ? "" : " and identifiers")
                            + " to make rules from; choose more with --columns, or check --separator");
        }
        return this;
    }

    /** Says what was left out, and what was not cut into ranges. */
    public void addNotes(Result.Builder result) {
        note(identifiers, "Left out as identifiers: ", ". To use one, name it in --columns or --require.", result);
        note(
                related,
                "Left out, as they are made of the same columns as the target: ",
                ". To use one, name it in --columns.",
                result);
        note(unusable, "Could not be used, as they have one value, or none that enough rows share: ", ".", result);
        note(
                Attribute.names(attributes.stream()
                        .filter(attribute -> attribute.isOrdered()
                                != attribute.column().type().isOrdered())
                        .filter(attribute -> !unusable.contains(attribute.name()))
                        .toList()),
                "Compared by value, as keys or codes: ",
                ". With --raw they are cut into ranges.",
                result);
        if (!unusable.isEmpty()) {
            result.summary("unusable", unusable);
        }
    }

    private static void note(List<String> columns, String before, String after, Result.Builder result) {
        if (!columns.isEmpty()) {
            result.footnote(before + Wording.list(columns, columns.size()) + after);
        }
    }
}
