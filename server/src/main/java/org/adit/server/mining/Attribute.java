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
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Primitives;

/** A column that a miner may use. */
public record Attribute(ColumnInfo column, Bins bins) {
    /** In fewer rows, a measurement may well have no value twice. */
    private static final int MIN_ROWS = 20;

    private static final Pattern NAMED_AS_KEY = Pattern.compile(
            "(?is)(.*[^\\p{L}])?(id|key|uuid|guid|index|no|nr|number)|(?-i:.*\\p{Ll}(Id|ID|Key|No|Number))|id[^\\p{L}].*");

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

    public boolean isOrdered() {
        return column.type().isOrdered();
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
        if (!ranges.stream()
                .allMatch(range -> range.low() instanceof Value.Whole && range.high() instanceof Value.Whole)) {
            return column.type() == ColumnType.TEXT;
        }
        double span = ((Value.Numeric) ranges.getLast().high()).toDouble()
                - ((Value.Numeric) ranges.getFirst().low()).toDouble()
                + 1;
        return NAMED_AS_KEY.matcher(column.name()).matches() || (column.distinct() == values && span <= 2.0 * values);
    }
}
