package org.adit.server.mining.synopsis.wavelet;

import java.util.List;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.result.Row;
import org.adit.protocol.wire.Fields;

/** How one column's values are laid out as cells. If some are missing, those are cell 0. */
public sealed interface Scale permits OrderedScale, CategoricalScale {
    /** So that a cell's number fits a {@code char}. */
    int MAX_CELLS = 65_535;

    String column();

    int cells();

    /** How many numbers the scale stores. */
    int numbers();

    Axis axis();

    int cellOf(int groupOfAxis);

    /**
     * The ranges of cells in which all these conditions hold, as ascending pairs of start and end. A fraction is a
     * position inside a cell.
     */
    double[] spans(List<Condition> conditions);

    List<?> encode();

    static Scale decode(ColumnInfo column, Row parts) {
        boolean hasMissing = parts.get(0, Boolean.class);
        Class<? extends Value> kind = switch (column.type()) {
            case NUMBER -> Value.Numeric.class;
            case DATE -> Value.Date.class;
            case TIMESTAMP -> Value.Timestamp.class;
            default -> Value.class;
        };
        List<Value> values = List.copyOf(parts.list(1, kind));
        return column.type().isOrdered()
                ? new OrderedScale(
                        column.name(),
                        hasMissing,
                        values,
                        Fields.decimal(parts.text(2)),
                        Math.toIntExact(parts.integer(3)))
                : new CategoricalScale(column.name(), hasMissing, values, parts.integer(2));
    }
}
