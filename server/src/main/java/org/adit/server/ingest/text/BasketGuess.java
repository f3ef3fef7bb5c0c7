package org.adit.server.ingest.text;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.layout.TableLayout;
import org.jspecify.annotations.Nullable;

/** Guesses from the first lines of a text whether each line is a basket or a sequence, and how those are written. */
public final class BasketGuess {
    private static final int SAMPLED_LINES = 500;
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern SEQUENCE = Pattern.compile("(?:[^,;]*[ \\t]-1[ \\t]++)?-2");
    private static final Pattern OPEN_SEQUENCE = Pattern.compile("[0-9][0-9 \\t]*[ \\t]-1(?:[-0-9 \\t]*[ \\t]-[12])?");
    private static final Pattern NUMBERED_NAME = Pattern.compile("(?i)(?:item|product|column|col|v|x)[ _.(]*\\d++\\)?");
    private static final Pattern ID_HEADING =
            Pattern.compile("(?i)(?:^|[,;|\\t])\\W*(?:basket|sequence)(?:::number)?\\W*(?:$|[,;|\\t])");
    private static final Pattern ITEM_HEADING =
            Pattern.compile("(?i)(?:^|[,;|\\t])\\W*item(?:::text)?\\W*(?:$|[,;|\\t])");

    /** How readily a text is taken for baskets. */
    public enum Expectation {
        NEVER,
        /** Only the FIMI and SPMF formats, which make no table. */
        IF_PLAIN,
        /** Also lines of varying length whose cells have no fixed place. */
        IF_LIKELY,
        /** Anything but the table that such lines are stored as. */
        ALWAYS
    }

    private final String name;
    private final ReadOptions options;
    private final List<String> lines;

    /** The comments and declarations that SPMF allows above the data. */
    private final int preamble;

    /** What Excel's first line, such as {@code sep=;}, says. */
    private final @Nullable Character declaredSeparator;

    private final boolean isFimi;

    /** {@code head} is the start of the text, decoded as ISO 8859-1, and {@code isWhole} says that it is all of it. */
    public BasketGuess(String name, String head, boolean isWhole, ReadOptions options) {
        this.name = name;
        this.options = options;
        List<String> all = head.lines()
                .skip(Objects.requireNonNullElse(options.skip(), 0))
                .map(String::strip)
                .toList();
        declaredSeparator = !all.isEmpty() && all.getFirst().matches("\"?sep=[,;|]\"?")
                ? all.getFirst().replace("\"", "").charAt("sep=".length())
                : null;
        preamble = (int) all.stream().takeWhile(BasketGuess::isRemark).count();
        int end = isWhole ? all.size() - options.skipLast() : Math.max(1, all.size() - 1);
        lines = all.stream()
                .limit(Math.max(0, end))
                .skip(declaredSeparator == null ? 0 : 1)
                .filter(line -> !line.isEmpty())
                .limit(SAMPLED_LINES + preamble)
                .toList();
        isFimi =
                options.separator() == null && data().findAny().isPresent() && data().allMatch(BasketGuess::isIntegers);
    }

    private static boolean isIntegers(String line) {
        for (int at = 0; at < line.length(); at++) {
            char letter = line.charAt(at);
            if ((letter < '0' || letter > '9') && letter != ' ' && letter != '\t') {
                return false;
            }
        }
        return true;
    }

    public static boolean isNamedAsBaskets(String file) {
        return file.matches("(?is).*\\.(dat|basket|baskets)(\\.gz)?");
    }

    static boolean isRemark(String line) {
        return line.isEmpty() || "#%@".indexOf(line.charAt(0)) >= 0;
    }

    public ReadOptions.Format format(Expectation expectation) {
        boolean describesTable = options.separator() != null || options.header() != null;
        if (expectation == Expectation.NEVER
                || (expectation == Expectation.IF_PLAIN && describesTable)
                || hasStoredHeader()) {
            return ReadOptions.Format.CSV;
        }
        if (isSpmf()
                || (expectation != Expectation.IF_PLAIN
                        && !lines.isEmpty()
                        && lines.stream().allMatch(OPEN_SEQUENCE.asMatchPredicate()))) {
            return ReadOptions.Format.SPMF;
        }
        if (options.separator() == null && CspadeReader.fits(data().toList(), expectation == Expectation.IF_PLAIN)) {
            return ReadOptions.Format.CSPADE;
        }
        boolean baskets = expectation == Expectation.ALWAYS
                || (isFimi() && data().anyMatch(line -> line.contains(" ")))
                || (expectation == Expectation.IF_LIKELY
                        && (isRagged() || (isFimi() && data().noneMatch(line -> line.contains("\t")))));
        return baskets ? ReadOptions.Format.BASKETS : ReadOptions.Format.CSV;
    }

    private Stream<String> data() {
        return lines.stream().dropWhile(BasketGuess::isRemark);
    }

    /** Whether these are SPMF's transactions, with names for their numbers. */
    public boolean namesItems() {
        return (isFimi() || data().findAny().isEmpty()) && lines.stream().anyMatch(line -> line.startsWith("@ITEM="));
    }

    private boolean hasStoredHeader() {
        return lines.stream()
                .limit(TableLayout.SAMPLED_ROWS)
                .anyMatch(line -> line.length() < 100
                        && ID_HEADING.matcher(line).find()
                        && ITEM_HEADING.matcher(line).find());
    }

    private boolean isSpmf() {
        List<String> sequences = lines.stream().filter(line -> !isRemark(line)).toList();
        if (sequences.isEmpty()) {
            return lines.stream().anyMatch(line -> line.startsWith("@ITEM="));
        }
        // A long first line may be cut off.
        return (sequences.size() == 1 && sequences.getFirst().matches("(?:\\d++ -1 ){20}.*"))
                || (sequences.stream().anyMatch(line -> line.contains("-1") && line.endsWith("-2"))
                        && sequences.stream()
                                .allMatch(SEQUENCE.asMatchPredicate().or(OPEN_SEQUENCE.asMatchPredicate())));
    }

    /** Whether the items are integers with white space between them. */
    public boolean isFimi() {
        return isFimi;
    }

    private boolean isRagged() {
        if (lines.isEmpty()) {
            return false;
        }
        byte separator = separator();
        List<List<String>> rows =
                lines.stream().map(line -> cells(line, separator)).toList();
        if (separator == ' ' && !isNamedAsBaskets(name)) {
            return false;
        }
        if (rows.getFirst().size() == 1 && isTableOfLists()) {
            return false;
        }
        Map<Long, Long> rowsByItems = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> row.stream().filter(cell -> !cell.isEmpty()).count(), Collectors.counting()));
        long usual =
                rowsByItems.values().stream().max(Comparator.naturalOrder()).orElse(0L);
        long gapped = rows.stream()
                .filter(row -> row.stream().dropWhile(cell -> !cell.isEmpty()).anyMatch(cell -> !cell.isEmpty()))
                .count();
        if (5 * usual > 4L * rows.size() || 20 * gapped > rows.size()) {
            return false;
        }
        // The first line of a table names its columns, and so none of its cells comes again.
        Set<String> first = new HashSet<>(rows.getFirst());
        first.remove("");
        return hasHeader()
                || rows.stream()
                        .skip(1)
                        .anyMatch(row -> row.size() > rows.getFirst().size() || !Collections.disjoint(row, first));
    }

    /** Whether another separator gives every line the same cells, as in a table with lists such as {@code tea;jam}. */
    private boolean isTableOfLists() {
        return "\t;|,".chars().anyMatch(other -> {
            int width = cells(lines.getFirst(), (byte) other).size();
            return width > 1
                    && lines.stream().allMatch(line -> cells(line, (byte) other).size() == width);
        });
    }

    private static List<String> cells(String line, byte separator) {
        String unquoted = QUOTED.matcher(line)
                .replaceAll(quoted -> Matcher.quoteReplacement(
                        quoted.group().replace((char) separator, '_').replace("\"", "")));
        return Stream.of(unquoted.split(Pattern.quote(Character.toString(separator)), -1))
                .map(String::strip)
                .toList();
    }

    /** The separator that most lines have. Item names often hold commas and spaces, so those need more evidence. */
    byte separator() {
        if (options.separator() != null) {
            return (byte) options.separator().charValue();
        }
        if (declaredSeparator != null) {
            return (byte) declaredSeparator.charValue();
        }
        if (isFimi()) {
            return ' ';
        }
        List<String> bare =
                lines.stream().map(line -> QUOTED.matcher(line).replaceAll("")).toList();
        char best = name.matches("(?is).*\\.[ct]sv(\\.gz)?") ? ',' : ' ';
        long most = 0;
        for (char candidate : "\t;|,".toCharArray()) {
            long having =
                    bare.stream().filter(line -> line.indexOf(candidate) >= 0).count();
            if (having > (candidate == ',' ? 2 * most : most)) {
                best = candidate;
                most = having;
            }
        }
        return (byte) best;
    }

    private boolean hasHeader() {
        if (options.header() != null || lines.isEmpty()) {
            return Boolean.TRUE.equals(options.header());
        }
        List<String> names = cells(lines.getFirst(), separator());
        return names.size() > 1
                && names.stream().allMatch(NUMBERED_NAME.asMatchPredicate())
                && lines.stream().skip(1).allMatch(line -> Collections.disjoint(cells(line, separator()), names));
    }

    /** The lines above the first basket. */
    int linesAbove() {
        return Objects.requireNonNullElse(options.skip(), 0)
                + (isFimi() ? preamble : 0)
                + (declaredSeparator == null ? 0 : 1)
                + (hasHeader() ? 1 : 0);
    }
}
