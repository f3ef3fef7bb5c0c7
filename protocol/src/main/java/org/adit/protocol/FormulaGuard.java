package org.adit.protocol;

/** The apostrophe that keeps a spreadsheet from running text in a CSV file as a formula. Reading takes it off again. */
public final class FormulaGuard {
    private static final String FORMULA_STARTS = "=+-@\t\r";

    private FormulaGuard() {}

    /** Text that looks guarded already gets one more apostrophe, so that it too reads back as itself. */
    public static String guard(String text) {
        return startsFormulaAfterApostrophes(text) ? "'" + text : text;
    }

    public static boolean isGuarded(String text) {
        return text.startsWith("'") && startsFormulaAfterApostrophes(text);
    }

    private static boolean startsFormulaAfterApostrophes(String text) {
        int at = 0;
        while (at < text.length() && text.charAt(at) == '\'') {
            at++;
        }
        return at < text.length() && FORMULA_STARTS.indexOf(text.charAt(at)) >= 0;
    }
}
