package org.adit.server.mining.tree;

import java.util.List;
import java.util.Optional;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Spelling;
import org.adit.protocol.Value;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Primitives;
import org.adit.server.mining.ColumnProfile;

/**
 * Handles text columns that hold one word for yes and one for no. A tree may be applied to a table that spells those
 * differently, such as {@code Y} for {@code yes}, and must treat them alike.
 */
final class BooleanSpellings {
    private static final int MAX_SPELLINGS = 1_000;

    private BooleanSpellings() {}

    static boolean isColumn(Primitives data, String column) {
        return data.table().column(column).type() == ColumnType.TEXT
                && data.table().column(column).distinct() == 2
                && valuesOf(data, column).stream()
                                .flatMap(value -> truthOf(value).stream())
                                .distinct()
                                .count()
                        == 2;
    }

    static Value respell(Value value, List<Value> words) {
        return words.stream()
                .filter(word -> meanTheSame(value, word))
                .findFirst()
                .orElse(value);
    }

    private static boolean meanTheSame(Value one, Value other) {
        return truthOf(one).isPresent() && truthOf(one).equals(truthOf(other));
    }

    private static Optional<Boolean> truthOf(Value value) {
        return Spelling.truthOf(value.toString());
    }

    private static List<Value> valuesOf(Primitives data, String column) {
        return ColumnProfile.firstValues(data, Cover.ALL, column, MAX_SPELLINGS);
    }
}
