package org.adit.server.mining.tree;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.formula.Formula;
import org.adit.server.formula.Formulas;
import org.adit.server.formula.Operation;
import org.adit.server.mining.observation.Observations;

/**
 * Divides rows for cross-validation. A hash decides the fold of each row, or of each unit. A row with a whole weight is that many
 * rows, which are dealt to the folds one by one.
 *
 * @param keys the columns that tell counted rows apart
 */
public record Folds(Outcome outcome, int count, long seed, List<String> keys) {
    record Fold(Outcome training, Outcome held) {}

    Fold get(int fold) {
        Observations all = outcome.observations();
        Fold parts = all.isWeighted() && all.scale().isWhole() && all.units().isEmpty() ? dealt(fold) : drawn(fold);
        if (all.table().count(List.of(parts.training.rows()))[0] == 0) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT, "there are too few rows for " + count + " folds; leave out --folds");
        }
        return parts;
    }

    private Fold drawn(int fold) {
        Cover held = fold == 0 ? upTo(1) : upTo(fold + 1).difference(upTo(fold));
        return new Fold(
                outcome.within(outcome.observations(), outcome.rows().difference(held)),
                outcome.within(outcome.observations(), outcome.rows().semijoin(held)));
    }

    private Cover upTo(int folds) {
        return outcome.observations().sample((double) folds / count, new SplittableRandom(seed).nextLong());
    }

    private Fold dealt(int fold) {
        Formula weight = column(outcome.observations().weight().orElseThrow());
        Formula held = Formula.Call.of(
                Operation.DEAL,
                Stream.of(
                                Stream.of(weight),
                                LongStream.of(fold, count, seed)
                                        .mapToObj(number -> new Formula.Constant(Value.of(number), ColumnType.NUMBER)),
                                Stream.concat(Stream.of(outcome.axis().column()), keys.stream())
                                        .map(this::column))
                        .flatMap(part -> part)
                        .toArray(Formula[]::new));
        return new Fold(weightedBy(Formula.Call.of(Operation.SUBTRACT, weight, held)), weightedBy(held));
    }

    private Formula column(String name) {
        return new Formula.Column(
                name, outcome.observations().table().table().column(name).type());
    }

    private Outcome weightedBy(Formula weight) {
        Primitives table = outcome.observations().table();
        ColumnInfo column = Formulas.column(weight, table);
        Cover rows = outcome.rows().and(Condition.of(column.name(), Operator.ABOVE, Value.of(0)));
        return outcome.within(
                table.count(List.of(rows))[0] == 0
                        ? outcome.observations()
                        : Observations.ofRows(table).weightedBy(column, rows, any -> ""),
                rows);
    }
}
