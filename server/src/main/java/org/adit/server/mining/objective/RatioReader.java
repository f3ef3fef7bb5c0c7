package org.adit.server.mining.objective;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.Totals;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.mining.Figures;
import org.adit.server.mining.Histograms;
import org.adit.server.mining.observation.Observations;

/** Reads {@code sum(a)/sum(b)}, and tells whether those are successes and trials. */
final class RatioReader {
    private static final Pattern DIVIDED = Pattern.compile("\\s*+/");

    private RatioReader() {}

    static List<Objective> read(TargetText target) {
        Aggregate above = Aggregate.at(target, 0)
                .filter(call -> call.function().equals("sum"))
                .orElse(null);
        if (above == null) {
            return List.of();
        }
        Matcher divided =
                DIVIDED.matcher(target.text()).region(above.end(), target.text().length());
        Aggregate below = (divided.lookingAt() ? Aggregate.at(target, divided.end()) : Optional.<Aggregate>empty())
                .filter(call -> call.function().equals("sum")
                        && call.end() == target.text().length())
                .orElseThrow(
                        () -> TargetText.refusal(
                                above.end() == target.text().length()
                                        ? "a larger group always has a larger total; give "
                                                + above.arguments().getFirst()
                                                + " for its mean or sum(a)/sum(b) for a ratio, or use compare"
                                        : "a ratio is written sum(a)/sum(b), with any other arithmetic inside the brackets; sum(1) counts the rows"));
        above.requireArguments(1);
        below.requireArguments(1);
        return List.of(of(above, below, target));
    }

    private static Objective of(Aggregate top, Aggregate bottom, TargetText target) {
        ColumnInfo numerator = top.numbers(0);
        ColumnInfo denominator = bottom.numbers(0);
        Primitives data = target.data();
        Cover rows = target.rowsWithValues(
                        Stream.of(numerator, denominator).distinct().toList())
                .cover();
        Totals above = data.totals(List.of(rows), numerator.name()).getFirst();
        Totals below = data.totals(List.of(rows), denominator.name()).getFirst();
        if (below.sum().signum() <= 0) {
            throw TargetText.refusal(
                    "the sum of " + denominator.name() + " is not above 0, so nothing can be divided by it");
        }
        RatioObjective ratio = new RatioObjective(top, bottom, rows, above, below, data);
        if (!target.observations().scale().isWhole() || !areTrials(data, rows, numerator, above, denominator, below)) {
            return ratio;
        }
        Observations trials = target.observations()
                .ofTrials(
                        denominator, requireNonNull(below.max()).toBigDecimal().longValue());
        long count = below.sum().longValueExact();
        long successes = above.sum().longValueExact();

        TrialsObjective independent =
                new TrialsObjective(ratio, numerator.name(), trials, Figures.of(count, successes));
        double dispersion = independent.dispersion();
        return dispersion <= TrialSpread.MAX_DISPERSION
                        || TrialSpread.isExplainedByColumns(independent, target.observations(), dispersion)
                ? independent
                : new UnevenTrialsObjective(
                        ratio,
                        numerator.name(),
                        trials,
                        Histograms.figures(
                                        trials.data(),
                                        List.of(rows),
                                        Lanes.of(Lane.sum(numerator.name(), Value.of(0), 0), Lane.ROWS))
                                .getFirst(),
                        new Population(target.observations(), ratio));
    }

    static boolean areTrials(
            Primitives data, Cover rows, ColumnInfo numerator, Totals above, ColumnInfo denominator, Totals below) {
        Value.Numeric most = requireNonNull(above.max());
        if (requireNonNull(above.min()).toDouble() < 0
                || most.compareTo(requireNonNull(below.max())) > 0
                || below.sum().doubleValue() > 0x1p52
                || !ColumnProfile.holdsWholeNumbers(data, rows, denominator.name())
                || !ColumnProfile.holdsWholeNumbers(data, rows, numerator.name())) {
            return false;
        }
        if (most.compareTo(requireNonNull(below.min())) <= 0) {
            return true;
        }
        Formula exceeds = Formula.Call.of(
                Operation.ABOVE,
                new Formula.Column(numerator.name(), ColumnType.NUMBER),
                new Formula.Column(denominator.name(), ColumnType.NUMBER));
        return data.count(List.of(rows.semijoin(Formulas.cover(exceeds, data))))[0] == 0;
    }
}
