package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;

/** What a cell looks like on its own, in any spelling. */
public enum CellKind {
    MISSING,
    NUMBER,
    /** Digits that no number keeps, such as 007. */
    CODE,
    DATE,
    BOOLEAN,
    WORD;

    private static final MissingMarkers MARKERS = new MissingMarkers(List.of(), true);

    public static CellKind of(String cell) {
        byte[] bytes = cell.getBytes(UTF_8);
        if (MARKERS.isMissing(bytes, 0, bytes.length)
                || MARKERS.isMissingAmongNumbers(bytes, 0, bytes.length)
                || isSpreadsheetError(bytes, 0, bytes.length)) {
            return MISSING;
        }
        for (DecimalMark mark : DecimalMark.values()) {
            CellParser.Kind kind = new NumberCellParser(mark, false).parse(bytes, 0, bytes.length);
            if (kind != CellParser.Kind.WORD) {
                return kind == CellParser.Kind.CODE ? CODE : NUMBER;
            }
        }
        if (new DateCellParser(DateOrder.DMY, null, false).reads(cell)
                || new DateCellParser(DateOrder.MDY, null, false).reads(cell)) {
            return DATE;
        }
        return cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") ? BOOLEAN : WORD;
    }

    /** Such as #DIV/0!, #VALUE! or #NAME?. */
    public static boolean isSpreadsheetError(byte[] text, int from, int to) {
        return to - from >= 5
                && text[from] == '#'
                && text[from + 1] >= 'A'
                && text[from + 1] <= 'Z'
                && (text[to - 1] == '!' || text[to - 1] == '?');
    }
}
