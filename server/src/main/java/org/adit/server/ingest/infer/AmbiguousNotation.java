package org.adit.server.ingest.infer;

import java.util.Optional;
import java.util.function.Consumer;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.cell.CellParser;
import org.adit.server.ingest.cell.DateCellParser;
import org.adit.server.ingest.cell.DateOrder;
import org.adit.server.ingest.cell.DecimalMark;
import org.adit.server.ingest.cell.NumberCellParser;

/**
 * Two notations that read a whole column equally well, but as different values.
 *
 * @param first the decimal point, or the day first
 * @param second the decimal comma, or the month first
 */
record AmbiguousNotation(CellParser first, CellParser second, LocaleHints hints) {
    /**
     * Chooses by the source's other columns, or else by its separator, and warns. For rows that are appended to a
     * table, the separator is too little to go by, and this fails.
     */
    boolean choosesSecond(ColumnPlan plan, Consumer<String> warn) {
        boolean numbers = first instanceof NumberCellParser;
        Optional<Boolean> shown = numbers
                ? Optional.ofNullable(hints.decimalMark()).map(DecimalMark.COMMA::equals)
                : Optional.ofNullable(hints.dateOrder()).map(DateOrder.MDY::equals);
        String cell = first.ambiguousCell().orElseThrow();
        if (shown.isEmpty() && plan.type() != null) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    plan.name() + " has '" + cell + "', which can be " + read(first, cell) + " or " + read(second, cell)
                            + "; say which with " + option(first) + " or " + option(second));
        }
        boolean takesSecond =
                shown.orElse(numbers ? hints.usesSemicolons() && cell.contains(",") : !hints.usesSemicolons());
        CellParser taken = takesSecond ? second : first;
        CellParser other = takesSecond ? first : second;
        warn.accept("is ambiguous: '" + cell + "' is read as " + read(taken, cell)
                + (shown.isPresent() ? ", as in other columns" : "") + "; for " + read(other, cell) + " give "
                + option(other));
        return takesSecond;
    }

    private static String option(CellParser parser) {
        return parser instanceof DateCellParser dates
                ? "--date-format " + dates.order()
                : "--decimal " + ((NumberCellParser) parser).mark();
    }

    private static Value read(CellParser parser, String cell) {
        CellParser.Kind kind = parser.parse(cell);
        if (parser instanceof DateCellParser) {
            return new Value.Timestamp(parser.whole()).date();
        }
        return kind == CellParser.Kind.WHOLE ? Value.of(parser.whole()) : Value.of(parser.fraction());
    }
}
