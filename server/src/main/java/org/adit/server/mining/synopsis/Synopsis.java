package org.adit.server.mining.synopsis;

import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.synopsis.wavelet.Labels;
import org.adit.server.mining.synopsis.wavelet.Scale;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;
import org.jspecify.annotations.Nullable;

/**
 * A model with what it is of.
 *
 * @param measure the column that it sums, or null if it counts rows
 * @param total of the rows or the measure
 * @param isSigned whether the measure has negative values, so that no bound holds for a sum
 * @param accuracy its own first, and then that of the baselines
 */
public record Synopsis(
        Method method,
        Origin origin,
        List<ColumnInfo> columns,
        @Nullable String measure,
        double total,
        boolean isSigned,
        Estimator model,
        List<Accuracy> accuracy) {
    /**
     * Where the rows came from.
     *
     * @param version of a stored table, or else the file's fingerprint, which is empty if it cannot be read again
     * @param where the condition that they meet
     * @param reading the options that a file was read with, or null for a stored table
     */
    public record Origin(
            String source,
            String version,
            String where,
            long rows,
            @Nullable List<String> reading) {}

    /** Reads a condition, or says what the synopsis can answer. */
    public Cover parse(String condition) {
        Cover query;
        try {
            query = ConditionParser.parse(condition, new TableInfo("the synopsis", "", origin.rows(), columns));
        } catch (AditException failure) {
            throw failure.code() != ErrorCode.UNKNOWN_COLUMN
                    ? failure
                    : new AditException(
                            failure.code(),
                            String.valueOf(failure.getMessage()).replaceFirst("; its columns .*", "")
                                    + (String.valueOf(failure.getMessage()).endsWith("?") ? " It" : "; it")
                                    + " answers " + scope(),
                            failure);
        }
        if (query.allConditions().anyMatch(each -> each.operator() == Operator.SAMPLE)) {
            throw new AditException(ErrorCode.BAD_ARGUMENT, "a synopsis has no rows to sample; it answers " + scope());
        }
        return model instanceof WaveletModel wavelets ? query.map(each -> respelled(each, wavelets)) : query;
    }

    private static Condition respelled(Condition condition, WaveletModel wavelets) {
        boolean namesValues = condition.operator().takesList()
                || condition.operator() == Operator.EQUAL
                || condition.operator() == Operator.NOT_EQUAL;
        for (Scale scale : wavelets.scales()) {
            if (namesValues && scale instanceof Labels labels && labels.column().equals(condition.column())) {
                return new Condition(
                        condition.column(),
                        condition.operator(),
                        condition.values().stream().map(labels::spelling).toList());
            }
        }
        return condition;
    }

    public String scope() {
        return (method == Method.SUBSTRING ? "like, =, in and is missing on " : "ranges and values of ")
                + Wording.list(columns.stream().map(ColumnInfo::name).toList(), columns.size());
    }

    public double estimate(Cover query) {
        double sum = 0;
        if (query.combinations().isEmpty()) {
            sum = model.estimate(query.conditions());
        } else {
            for (Map.Entry<Cover, Long> term : Conjunctions.of(query).entrySet()) {
                sum += term.getValue() * bounded(model.estimate(term.getKey().conditions()));
            }
        }
        return bounded(sum);
    }

    private double bounded(double estimate) {
        return !Double.isFinite(estimate) ? total : isSigned ? estimate : Math.max(0, Math.min(estimate, total));
    }

    public Synopsis with(Estimator other) {
        return new Synopsis(method, origin, columns, measure, total, isSigned, other, accuracy);
    }

    Synopsis with(List<Accuracy> measured) {
        return new Synopsis(method, origin, columns, measure, total, isSigned, model, measured);
    }
}
