package org.adit.server.mining.synopsis;

import java.util.Map;
import java.util.TreeMap;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;

/** Writes any cover as sums and differences of plain conjunctions, by inclusion and exclusion. */
public final class Conjunctions {
    private Conjunctions() {}

    /**
     * The conjunctions with their signed factors. For example, {@code a or b} gives a: 1, b: 1, and {@code a and b}:
     * -1.
     */
    public static Map<Cover, Long> of(Cover cover) {
        Map<Cover, Long> terms = Map.of(Cover.allOf(cover.conditions()), 1L);
        for (var combination : cover.combinations()) {
            Map<Cover, Long> any = Map.of();
            for (Cover part : combination.included()) {
                Map<Cover, Long> more = of(part);
                any = plus(plus(any, more, 1), both(any, more), -1);
            }
            for (Cover part : combination.excluded()) {
                any = plus(any, both(any, of(part)), -1);
            }
            terms = both(terms, any);
        }
        return terms;
    }

    private static Map<Cover, Long> both(Map<Cover, Long> left, Map<Cover, Long> right) {
        Map<Cover, Long> product = new TreeMap<>();
        left.forEach((a, times) -> right.forEach((b, more) -> add(product, a.semijoin(b), times * more)));
        return product;
    }

    private static Map<Cover, Long> plus(Map<Cover, Long> left, Map<Cover, Long> right, int sign) {
        Map<Cover, Long> sum = new TreeMap<>(left);
        right.forEach((term, times) -> add(sum, term, sign * times));
        return sum;
    }

    private static void add(Map<Cover, Long> terms, Cover term, long times) {
        if (!ConditionMatcher.contradict(term.conditions()) && terms.merge(term, times, Long::sum) == 0) {
            terms.remove(term);
        }
        if (terms.size() > Limits.MAX_ESTIMATE_TERMS) {
            throw tooManyTerms();
        }
    }

    public static AditException tooManyTerms() {
        return new AditException(
                ErrorCode.LIMIT,
                "this condition splits into more than " + Wording.count(Limits.MAX_ESTIMATE_TERMS, "part")
                        + ", which is the limit for an estimate; ask for its alternatives one by one");
    }
}
