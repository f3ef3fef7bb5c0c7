package org.adit.server.service.tables;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.ingest.encode.DetectedFormat;
import org.adit.server.mining.ColumnProfile;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;

public final class DescribeVerb implements Verb<DescribeQuery, DescribeVerb.Description> {
    record Description(String table, long rows, List<ColumnProfile> columns, DetectedFormat detected) {}

    @Override
    public Usage usage() {
        return Usage.of(
                "describe",
                "Show each column's type, its values and range, and how a file was read.",
                "adit describe examples/insurance.csv --where \"age <= 21\"");
    }

    @Override
    public Class<DescribeQuery> queryType() {
        return DescribeQuery.class;
    }

    @Override
    public Description run(DescribeQuery query, Context context) {
        return query.source().read(context, columns -> List.of(), table -> {
            Primitives data = table.data();
            Cover cover = query.source().subset().rows(data);
            return new Description(
                    data.table().name(),
                    data.count(List.of(cover))[0],
                    ColumnProfile.of(data, cover, table.columns()),
                    table.detected());
        });
    }

    @Override
    public Result report(Description findings) {
        return describe(findings);
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    private static Result describe(Description found) {
        long rows = found.rows();
        List<ColumnProfile> columns = found.columns();
        Result.Builder result = Result.builder()
                .headline(found.table() + ": " + Wording.count(rows, "row") + ", "
                        + Wording.count(columns.size(), "column") + ".")
                .summary("rows", rows)
                .summary("columns", columns.size())
                .field("column", Style.TEXT)
                .field("type", Style.TEXT)
                .field("distinct", Style.COUNT)
                .field("missing", Style.COUNT)
                .field("min", Style.VALUE)
                .field("max", Style.VALUE);
        DetectedFormat detected = found.detected();
        boolean anyReading = detected.readings().values().stream().anyMatch(reading -> !reading.isEmpty());
        result.field("read_as", "read as", anyReading ? Style.TEXT : Style.NESTED);
        detected.facts().forEach(result::summary);
        if (!detected.facts().isEmpty()) {
            result.footnote(detected.facts().entrySet().stream()
                    .map(DescribeVerb::word)
                    .collect(Collectors.joining(", ", "Read with ", ".")));
        }
        for (ColumnProfile profile : columns) {
            ColumnInfo column = profile.column();
            result.row(
                    column.name(),
                    column.type().toString(),
                    column.distinct(),
                    column.missing(),
                    profile.min(),
                    profile.max(),
                    detected.readings().getOrDefault(column.name(), ""));
        }
        return result.build();
    }

    /** A fact in the words of the option that overrides it. */
    private static String word(Map.Entry<String, Object> fact) {
        Object value = fact.getValue() instanceof Boolean yes ? (yes ? "yes" : "no") : fact.getValue();
        return fact.getKey().replace('_', ' ') + " "
                + (value.toString().matches("[\\w -]+") ? value : "'" + value + "'");
    }
}
