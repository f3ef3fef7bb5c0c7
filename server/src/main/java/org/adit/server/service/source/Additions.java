package org.adit.server.service.source;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.verb.Context;

/** The joins and the derived columns of one table. Their names are known before the table's own columns are encoded. */
public final class Additions {
    private final List<Join> joins = new ArrayList<>();
    private final Deque<DerivedColumn> definitions = new ArrayDeque<>();
    private final List<String> names;
    private final int ownColumns;

    /** Opens the joined tables. {@code remembered} are columns of a stored table, rules or tree, which are derived unless they are there already */
    public Additions(AddedColumns options, List<DerivedColumn> remembered, List<String> own, Context context) {
        if (options.keys().size() != options.joined().size()) {
            throw Arguments.bad("each --join needs one --on, as in: --join customers.csv --on customer_id");
        }
        names = new ArrayList<>(own);
        ownColumns = own.size();
        for (int at = 0; at < options.joined().size(); at++) {
            joins.add(new Join(options.joined().get(at), options.keys().get(at), names, context));
            names.addAll(joins.getLast().names());
        }
        for (DerivedColumn definition :
                options.derived().stream().map(DerivedColumn::parse).toList()) {
            if (!Spelling.alike(definition.name(), names).isEmpty()) {
                throw Arguments.bad("there is a column " + Wording.shorten(definition.name())
                        + " already; give --derive a new name");
            }
            add(definition);
        }
        for (DerivedColumn definition : remembered) {
            if (Spelling.match(definition.name(), names).isEmpty()) {
                definition.inputs().keySet().stream()
                        .filter(input -> Spelling.match(input, names).isEmpty())
                        .findFirst()
                        .ifPresentOrElse(
                                input -> context.reporter()
                                        .warn("cannot derive " + Wording.shorten(definition.name())
                                                + ", as there is no column " + Wording.shorten(input)),
                                () -> add(definition));
            }
        }
    }

    private void add(DerivedColumn definition) {
        definitions.add(definition);
        names.add(definition.name());
    }

    public boolean isEmpty() {
        return names.size() == ownColumns && joins.isEmpty();
    }

    /** The table's own columns, and then the added ones. */
    public List<String> names() {
        return names;
    }

    /** The types that the inputs of remembered columns had. A few new rows may not show them. */
    Map<String, ColumnType> inputTypes() {
        Map<String, ColumnType> types = new HashMap<>();
        definitions.forEach(definition -> types.putAll(definition.inputs()));
        return types;
    }

    public void applyTo(Primitives data) {
        for (Join join : joins) {
            while (definitions.stream().anyMatch(definition -> join.mayRead(definition.name()))) {
                derive(definitions.remove(), data);
            }
            join.addTo((ExtensibleEngine) data);
        }
        definitions.forEach(definition -> derive(definition, data));
    }

    private static void derive(DerivedColumn definition, Primitives data) {
        Formula formula;
        try {
            formula = Formulas.parse(definition.formula(), data);
        } catch (AditException unfit) {
            throw new AditException(
                    unfit.code(),
                    "cannot derive " + Wording.shorten(definition.name()) + ": " + unfit.getMessage(),
                    unfit);
        }
        Formulas.derive(Map.of(definition.name(), formula), data);
    }
}
