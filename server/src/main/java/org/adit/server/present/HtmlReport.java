package org.adit.server.present;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Writer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.adit.protocol.Limits;
import org.adit.protocol.result.Result;
import org.adit.protocol.result.Rows;
import org.jspecify.annotations.Nullable;

/**
 * One result as a page that needs nothing else. It holds the result twice: as plain tables, and as data that is never
 * markup, from which the workbench's own scripts draw charts in the tables' place.
 */
public final class HtmlReport {
    public static final List<String> VERBS = List.of("rules", "compare", "tree", "associations");

    /** The address of the {@link #blank} report. */
    public static final String BLANK = "blank-report.html";

    private final String verb;
    private final String command;
    private final Result result;
    private final List<List<@Nullable Object>> rows = new ArrayList<>();
    private Iterator<List<@Nullable Object>> rest = Collections.emptyIterator();
    private boolean isCut;

    public HtmlReport(String verb, String command, Result result) {
        this.verb = verb;
        this.command = command;
        this.result = result;
    }

    /** Reads as many rows as a report holds. */
    public void readRows() {
        rest = result.rows().iterator();
        while (rows.size() < maxRows() && rest.hasNext()) {
            rows.add(rest.next());
        }
        isCut = rest.hasNext();
    }

    /** The result with the rows that were read and then all others. They can be read once. */
    public Result allRows() {
        Iterable<List<@Nullable Object>> unread = () -> rest;
        return result.withRows(Rows.flatMap(List.of(rows, unread), part -> part));
    }

    /** The result with only the first of the rows that were read, and a note if there are more. */
    public Result firstRows(int count) {
        Stream<String> note = rows.size() > count
                ? Stream.of("These are the first " + count + " rows; the report has more.")
                : Stream.empty();
        return new Result(
                result.headline(),
                result.summary(),
                result.fields(),
                rows.subList(0, Math.min(count, rows.size())),
                Stream.concat(result.footnotes().stream(), note).toList(),
                result.documents());
    }

    /** A tree has a limit of its own, and is of no use in part. */
    private int maxRows() {
        return verb.equals("tree") ? Limits.MAX_TREE_NODES : Limits.MAX_REPORT_ROWS;
    }

    public void write(List<String> warnings, Writer output) throws IOException {
        Map<String, Object> data = Map.of(
                "verb",
                verb,
                "result",
                JsonOutput.layoutOf(result, command),
                "rows",
                rows.stream().map(JsonOutput::forPage).toList(),
                "warnings",
                warnings,
                "isCut",
                isCut);
        output.write(page(
                PlainHtml.of(
                        result.withRows(verb.equals("tree") ? Rows.map(rows, this::withWholeBranch) : rows),
                        isCut,
                        warnings,
                        command),
                JsonOutput.line(new TreeMap<>(data)).replace("<", "\\u003c")));
    }

    /** The terminal's outline of a tree leaves values out of long lists. */
    private List<@Nullable Object> withWholeBranch(List<@Nullable Object> node) {
        int depth = ((Number) requireNonNull(node.get(result.indexOf("depth")))).intValue();
        List<@Nullable Object> cells = new ArrayList<>(node);
        cells.set(result.indexOf("tree"), "|  ".repeat(Math.max(0, depth - 1)) + node.get(result.indexOf("branch")));
        return cells;
    }

    /** A report with two marks, in whose places the workbench puts the result that it shows. */
    public static String blank() {
        return page("<!--content-->", "<!--data-->");
    }

    private static String page(String content, String data) {
        String style = WebAssets.styles();
        String script =
                WebAssets.find(WebAssets.CHARTS).orElseThrow() + "\n;(() => {" + ScriptBundle.of("report.js") + "})();";
        return """
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src %s; script-src %s; img-src data:; base-uri 'none'; form-action 'none'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Adit report</title>
            <link rel="icon" href="data:,">
            <style>%s</style>
            </head>
            <body>
            <main>%s</main>
            <script type="application/json" id="data">%s</script>
            <script>%s</script>
            </body>
            </html>
            """.formatted(hash(style), hash(script), style, content, data, script);
    }

    private static String hash(String text) {
        try {
            return "'sha256-"
                    + Base64.getEncoder()
                            .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8)))
                    + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
