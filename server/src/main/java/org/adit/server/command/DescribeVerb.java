package org.adit.server.command;

import java.util.List;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.result.Field.Style;
import org.adit.protocol.result.Result;
import org.adit.server.mining.ColumnProfile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "describe",
        header = "Show each column's type, its number of values and its range.",
        footer = {"%nExample:", "  adit describe examples/insurance.csv --where \"age <= 21\""})
final class DescribeVerb implements Verb {
    @Mixin
    private Source source = new Source();

    @Override
    public Result run(Context context) {
        return source.read(context, columns -> List.of(), this::describe);
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    private Result describe(Source.Opened table) {
        Primitives data = table.data();
        Cover cover = source.narrowing().rows(data.table());
        List<String> columns = table.columns();
        long rows = data.count(List.of(cover))[0];
        Result.Builder result = Result.builder()
                .headline(data.table().name() + ": " + Wording.count(rows, "row") + ", "
                        + Wording.count(columns.size(), "column") + ".")
                .summary("rows", rows)
                .summary("columns", columns.size())
                .field("column", Style.TEXT)
                .field("type", Style.TEXT)
                .field("distinct", Style.COUNT)
                .field("missing", Style.COUNT)
                .field("min", Style.VALUE)
                .field("max", Style.VALUE);
        for (ColumnProfile profile : ColumnProfile.of(data, cover, columns)) {
            ColumnInfo column = profile.column();
            result.row(
                    column.name(),
                    column.type().toString(),
                    column.distinct(),
                    column.missing(),
                    profile.min(),
                    profile.max());
        }
        return result.build();
    }
}
