package org.adit.server.mining;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Limits;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Primitives;

/**
 * A column that a miner may use.
 *
 * @param isOrdered whether it is cut into ranges, and not compared by value
 * @param sets conditions on several of its values that are worth trying by themselves, such as the weekend
 */
public record Attribute(ColumnInfo column, Bins bins, boolean isOrdered, List<Condition> sets) {
    /** In fewer rows, a measurement may well have no value twice. */
    private static final int MIN_ROWS = 20;

    private static final Pattern NAMED_AS_KEY = endingIn("id|key|uuid|guid", "Id|ID|Key", "|id[^\\p{L}].*");

    /** Such a name may as well be that of a count or a measure, as in VisitorNumber or price_index. */
    private static final Pattern NUMBERED = endingIn("index|no|nr|number", "No|Nr|Number", "");

    private static final Pattern NAMED_AS_CODE = endingIn("code|zip|zipcode|postcode|sku|no|nr", "Code|Zip|No|Nr", "");

    public Attribute(ColumnInfo column, Bins bins) {
        this(column, bins, column.type().isOrdered(), List.of());
    }

    /** Names whose last word is one of these, after a mark such as _ or in camel case. */
    private static Pattern endingIn(String words, String capitalised, String others) {
        return Pattern.compile("(?is)(.*[^\\p{L}])?(" + words + ")|(?-i:.*\\p{Ll}(" + capitalised + "))" + others);
    }

    /** The named columns, in table order. */
    public static List<Attribute> of(Primitives data, Collection<String> names) {
        Set<String> wanted = new HashSet<>(names);
        List<ColumnInfo> chosen = data.table().columns().stream()
                .filter(column -> wanted.contains(column.name()))
                .toList();
        List<Bins> bins = data.bins(chosen.stream().map(ColumnInfo::name).toList());
        return IntStream.range(0, chosen.size())
                .mapToObj(i -> new Attribute(chosen.get(i), bins.get(i)))
                .toList();
    }

    public static List<String> names(List<Attribute> attributes) {
        return attributes.stream().map(Attribute::name).toList();
    }

    public String name() {
        return column.name();
    }

    /** Compares whole numbers by value if they are named like a key or a code. Merchant 17 is no more like 18 than like 90. */
    public Attribute withKeysByValue() {
        boolean isKey = column.type() == ColumnType.NUMBER
                && column.distinct() > 2
                && holdsWholeNumbers()
                && (NAMED_AS_KEY.matcher(name()).matches()
                        || NAMED_AS_CODE.matcher(name()).matches());
        return isKey ? new Attribute(column, bins, false, sets) : this;
    }

    public boolean holdsWholeNumbers() {
        return bins.ranges().stream()
                .allMatch(range -> range.low() instanceof Value.Whole && range.high() instanceof Value.Whole);
    }

    /** Whether {@code !=} and {@code in} can say more than {@code =} does. Each of its values then has its own bin. */
    public boolean takesSets() {
        return !isOrdered() && column.distinct() > 2 && column.distinct() <= Limits.MAX_SET_VALUES;
    }

    /** Text that hardly repeats, and whole numbers that count the rows or hardly repeat and are named like a key. */
    public boolean isIdentifier(long tableRows) {
        long values = tableRows - column.missing();
        if (values < MIN_ROWS || column.distinct() < 0.9 * values || column.missing() > 0.1 * tableRows) {
            return false;
        }
        List<Bins.Range> ranges = bins.ranges();
        if (!holdsWholeNumbers()) {
            return column.type() == ColumnType.TEXT;
        }
        double span = ((Value.Numeric) ranges.getLast().high()).toDouble()
                - ((Value.Numeric) ranges.getFirst().low()).toDouble()
                + 1;
        // Invoice and account numbers are long and of one length, and counts are not.
        boolean hasOneLength = ranges.getFirst().low().toString().length()
                == ranges.getLast().high().toString().length();
        return NAMED_AS_KEY.matcher(column.name()).matches()
                || (NUMBERED.matcher(column.name()).matches()
                        && ((hasOneLength && ranges.getLast().high().toString().length() > 4) || span <= 2.0 * values))
                || (column.distinct() == values && span <= 2.0 * values);
    }

    public static boolean isNamedAsKey(String column) {
        return NAMED_AS_KEY.matcher(column).matches()
                || NUMBERED.matcher(column).matches();
    }

    /** The figures of the rows that meet one of the {@link #sets}. */
    public Figures figuresOf(Condition set, Histogram histogram) {
        RunningFigures figures = new RunningFigures(histogram.lanes());
        for (int bin = 1; bin < histogram.size(); bin++) {
            if (set.values().contains(bins.range(bin).low()) == (set.operator() == Operator.IN)) {
                figures.addBin(histogram, bin);
            }
        }
        return figures;
    }

    /** Whether some condition on it can hold for this many rows, and not for all. */
    public boolean canSelect(long rows) {
        return column.distinct() + Long.signum(column.missing()) > 1
                && (isOrdered
                        || column.missing() >= rows
                        || bins.ranges().stream().anyMatch(range -> range.maxRowsPerValue() >= rows));
    }
}
