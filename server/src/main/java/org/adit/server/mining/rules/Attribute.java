package org.adit.server.mining.rules;

import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Limits;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Primitives;

/** A column that rules may use. */
public record Attribute(ColumnInfo column, Bins bins) {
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
}
