package org.adit.server.session;

import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.storage.Table;
import org.jspecify.annotations.Nullable;

/** What an expression evaluates to. */
sealed interface Operand {
    /** Rows of one version of a table, with one of its columns or, if that is null, with all. */
    record Selection(Table table, @Nullable String column, Cover cover) implements Operand {
        public Selection {
            if (cover.terms() > Limits.MAX_CONDITION_TERMS) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        "a result can be built from at most " + Wording.count(Limits.MAX_CONDITION_TERMS, "selection")
                                + "; select a list of values at once");
            }
        }

        Selection with(Cover rows) {
            return new Selection(table, column, rows);
        }

        ColumnInfo columnInfo(String function) {
            if (column == null) {
                String example = table.info().name() + "."
                        + Quoting.name(table.info().columns().getFirst().name());
                throw new AditException(
                        ErrorCode.TYPE_MISMATCH,
                        function + " needs a column and not a table; name one, such as " + example);
            }
            return table.info().column(column);
        }
    }

    /** Any other rows. A single value is one row of one field. */
    record Listed(Result result) implements Operand {
        static Listed of(String name, @Nullable Object value) {
            return new Listed(
                    Result.builder().field(name, Field.Style.VALUE).row(value).build());
        }

        /** The reply of a statement that has nothing to show. */
        static Listed nothing(long rows) {
            return new Listed(Result.builder().summary("rows", rows).build());
        }
    }
}
