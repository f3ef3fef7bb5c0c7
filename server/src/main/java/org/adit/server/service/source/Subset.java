package org.adit.server.service.source;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Spelling;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.StoredSpellings;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** Which rows and columns a verb works on. */
public record Subset(
        @Option(
                flag = "--where",
                label = "COND",
                order = 50,
                help = "Use only the rows that meet a condition, such as \"age <= 21 and town = 'miami'\".")
        @Nullable
        String where,

        @Option(flag = "--columns", label = "A,B", order = 51, help = "Use only these columns.")
        List<String> columns,

        @Option(flag = "--ignore", label = "A,B", order = 52, help = "Leave these columns out.")
        List<String> ignored,

        AddedColumns added) {

    public boolean namesColumns() {
        return !columns.isEmpty();
    }

    public boolean narrowsRows() {
        return where != null;
    }

    public boolean mayTest(String column) {
        return Stream.concat(Stream.ofNullable(where), added.derived().stream())
                .anyMatch(text -> Spelling.fold(text).contains(Spelling.fold(column)));
    }

    public Cover rows(Primitives data) {
        return where == null ? Cover.ALL : StoredSpellings.parse(where, data);
    }

    /** The rows, for a verb that can do nothing with none. */
    public Cover someRows(Primitives data) {
        Cover rows = rows(data);
        if (where != null && data.count(List.of(rows))[0] == 0) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    "no row of " + data.table().name() + " meets --where " + Wording.shorten(where)
                            + "; loosen the condition, or see the values with: adit distribution");
        }
        return rows;
    }

    /** The chosen columns, in table order. */
    public List<String> columns(String table, List<String> all) {
        Set<String> wanted = columns.isEmpty() ? new HashSet<>(all) : resolve(columns, table, all);
        wanted.removeAll(resolve(ignored, table, all));
        if (wanted.isEmpty()) {
            throw Arguments.bad("--columns and --ignore leave no column of " + table + "; keep at least one");
        }
        return all.stream().filter(wanted::contains).toList();
    }

    public static Set<String> resolve(List<String> lists, String table, List<String> all) {
        Set<String> known = new HashSet<>(all);
        Set<String> names = new HashSet<>();
        for (String list : lists) {
            for (String name : Spelling.match(list, known).isPresent() ? List.of(list) : Arguments.splitList(list)) {
                if (!name.isEmpty()) {
                    names.add(known.contains(name) ? name : TableInfo.columnName(table, name, all));
                }
            }
        }
        return names;
    }
}
