package org.adit.server.mining.synopsis.substring;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.synopsis.ConditionMatcher;
import org.adit.server.mining.synopsis.Conjunctions;

/** Turns conditions on text into the substrings that a row must hold. */
final class SubstringConditions {
    private SubstringConditions() {}

    /**
     * Rewrites conditions as a signed sum of conjunctions that use only LIKE and equality. For example, {@code x !=
     * 'a'} becomes {@code x like '%'} minus {@code x = 'a'}.
     */
    static Map<List<Condition>, Integer> of(List<Condition> conditions) {
        Map<List<Condition>, Integer> terms = Map.of(List.of(), 1);
        for (Condition condition : conditions) {
            Map<List<Condition>, Integer> product = new LinkedHashMap<>();
            terms.forEach((term, times) -> of(condition)
                    .forEach((more, sign) -> product.merge(
                            Stream.concat(term.stream(), more.stream())
                                    .distinct()
                                    .toList(),
                            times * sign,
                            Integer::sum)));
            if (product.size() > Limits.MAX_ESTIMATE_TERMS) {
                throw Conjunctions.tooManyTerms();
            }
            terms = product;
        }
        Map<List<Condition>, Integer> possible = new LinkedHashMap<>();
        terms.forEach((term, times) -> {
            if (!ConditionMatcher.contradict(term)) {
                possible.merge(withoutDecided(term), times, Integer::sum);
            }
        });
        return possible;
    }

    /**
     * Drops the patterns on a column that an equality fixes, because its value has already been checked against them.
     */
    private static List<Condition> withoutDecided(List<Condition> term) {
        return term.stream()
                .filter(condition -> condition.fixesColumn()
                        || ConditionMatcher.on(condition.column(), term).stream()
                                .noneMatch(Condition::fixesColumn))
                .toList();
    }

    /** A warning if {@link #pieces} cannot represent the condition exactly. */
    static Optional<String> caveat(Condition condition) {
        boolean isPattern = isPattern(condition);
        if (isPattern && condition.value().toString().contains("_")) {
            return Optional.of("a synopsis takes _ in a pattern for %, so the estimate may be far off");
        }
        return condition.values().stream()
                .flatMap(value -> runs(value.toString(), isPattern).stream())
                .filter(run -> run.size() > SuffixTree.MAX_LETTERS)
                .findAny()
                .map(run -> "a synopsis compares only the first " + (SuffixTree.MAX_LETTERS - 1)
                        + " letters of a long text, so the estimate may be far off");
    }

    private static Map<List<Condition>, Integer> of(Condition condition) {
        String column = condition.column();
        List<Condition> present = List.of(Condition.of(column, Operator.LIKE, Value.of("%")));
        Operator operator = condition.operator();
        if (EnumSet.of(Operator.AT_LEAST, Operator.ABOVE, Operator.AT_MOST, Operator.BELOW)
                .contains(operator)) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "a synopsis of substrings knows no order, so not " + condition
                            + "; it answers like, not like, =, !=, in and is missing");
        }
        boolean isNegated = EnumSet.of(Operator.NOT_LIKE, Operator.NOT_EQUAL, Operator.NOT_IN, Operator.IS_NOT_MISSING)
                .contains(operator);
        Map<List<Condition>, Integer> terms = new LinkedHashMap<>(isNegated ? Map.of(present, 1) : Map.of());
        if (operator == Operator.IS_MISSING) {
            terms.put(List.of(), 1);
            terms.put(present, -1);
        }
        Operator positive = isPattern(condition) ? Operator.LIKE : Operator.EQUAL;
        condition
                .values()
                .forEach(value ->
                        terms.merge(List.of(Condition.of(column, positive, value)), isNegated ? -1 : 1, Integer::sum));
        return terms;
    }

    /**
     * The runs of letters between wildcards, without those that another run contains. If there is none, the start mark
     * alone stands for any value that is not missing.
     */
    static List<int[]> pieces(List<Condition> onOneColumn) {
        List<List<Integer>> pieces = new ArrayList<>();
        for (Condition condition : onOneColumn) {
            pieces.addAll(runs(condition.value().toString(), isPattern(condition)));
        }
        pieces.removeIf(piece -> piece.stream().allMatch(letter -> letter >= SuffixTree.START) && piece.size() < 2);
        List<List<Integer>> distinct = pieces.stream()
                .map(piece -> piece.subList(0, Math.min(piece.size(), SuffixTree.MAX_LETTERS)))
                .distinct()
                .limit(Limits.MAX_ESTIMATE_TERMS)
                .toList();
        return distinct.isEmpty() && !onOneColumn.isEmpty()
                ? List.of(new int[] {SuffixTree.START})
                : distinct.stream()
                        .filter(piece -> distinct.stream()
                                .noneMatch(other ->
                                        other.size() > piece.size() && Collections.indexOfSubList(other, piece) >= 0))
                        .map(piece -> piece.stream().mapToInt(letter -> letter).toArray())
                        .toList();
    }

    private static boolean isPattern(Condition condition) {
        return condition.operator() == Operator.LIKE || condition.operator() == Operator.NOT_LIKE;
    }

    private static List<List<Integer>> runs(String text, boolean isPattern) {
        List<List<Integer>> runs = new ArrayList<>();
        runs.add(new ArrayList<>(List.of(SuffixTree.START)));
        text.codePoints().forEach(letter -> {
            if (isPattern && (letter == '%' || letter == '_')) {
                runs.add(new ArrayList<>());
            } else {
                runs.getLast().add(letter);
            }
        });
        runs.getLast().add(SuffixTree.END);
        return runs;
    }
}
