package org.adit.server.mining.synopsis;

import java.util.List;
import java.util.Map;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.jspecify.annotations.Nullable;

/**
 * A model, with a description of the rows that it summarises and of its accuracy.
 *
 * @param measure the column that it sums, or null if it counts rows
 * @param total the number of rows, or the sum of the measure
 * @param isSigned whether the measure has negative values, so that no bound holds for a sum
 * @param accuracy the model's own first, and then that of the baselines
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
