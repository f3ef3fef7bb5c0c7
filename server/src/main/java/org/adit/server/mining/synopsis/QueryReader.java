package org.adit.server.mining.synopsis;

import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.mining.synopsis.wavelet.CategoricalScale;
import org.adit.server.mining.synopsis.wavelet.Scale;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;

/** Reads the conditions that a synopsis is asked. */
public final class QueryReader {
    private QueryReader() {}

    /** Reads a condition, or says what the synopsis can answer. */
    public static Cover parse(String condition, Synopsis synopsis) {
        Cover query;
        try {
            query = ConditionParser.parse(
                    condition,
                    new TableInfo("the synopsis", "", synopsis.origin().rows(), synopsis.columns()));
        } catch (AditException failure) {
            throw failure.code() != ErrorCode.UNKNOWN_COLUMN
                    ? failure
                    : new AditException(
                            failure.code(),
                            String.valueOf(failure.getMessage()).replaceFirst("; its columns .*", "")
                                    + (String.valueOf(failure.getMessage()).endsWith("?") ? " It" : "; it")
                                    + " answers " + synopsis.scope(),
                            failure);
        }
        if (query.allConditions().anyMatch(each -> each.operator() == Operator.SAMPLE)) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, "a synopsis has no rows to sample; it answers " + synopsis.scope());
        }
        return synopsis.model() instanceof WaveletModel wavelets ? query.map(each -> respelled(each, wavelets)) : query;
    }

    private static Condition respelled(Condition condition, WaveletModel wavelets) {
        for (Scale scale : wavelets.scales()) {
            if (StoredSpellings.namesValues(condition)
                    && scale instanceof CategoricalScale categories
                    && categories.column().equals(condition.column())) {
                return new Condition(
                        condition.column(),
                        condition.operator(),
                        condition.values().stream().map(categories::spelling).toList());
            }
        }
        return condition;
    }
}
