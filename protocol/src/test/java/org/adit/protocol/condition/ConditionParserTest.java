package org.adit.protocol.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConditionParserTest {
    private static final TableInfo TABLE = table("town");

    private static TableInfo table(String textColumn) {
        return new TableInfo(
                "t",
                "v",
                0,
                List.of(
                        new ColumnInfo("age", ColumnType.NUMBER, 0, 0),
                        new ColumnInfo(textColumn, ColumnType.TEXT, 0, 0)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            town = 'New York' AND age<=21        | age <= 21 and town = 'New York'
            age between 1.50 and 2e1             | age >= 1.5 and age <= 20
            age <= 30 and age < 30 and age <= 40 | age < 30
            age >= 3 and age = 5                 | age = 5
            town in (b, 'a', "b")                | town in ('a', 'b')
            town = 01234                         | town = '01234'
            town <> 'it''s'                      | town != 'it''s'
            town not like '%x_'                  | town not like '%x_'
            "town" is not null                   | town is not missing
            age = -1 or (town is missing)        | (age = -1 or town is missing)
            age = 9007199254740993               | age = 9007199254740993
            """)
    void readsIntoTheCanonicalForm(String text, String canonical) {
        assertThat(ConditionParser.parse(text, TABLE))
                .hasToString(canonical)
                .isEqualTo(ConditionParser.parse(canonical, TABLE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            agee = 1        | UNKNOWN_COLUMN | did you mean age?
            age = 'old'     | TYPE_MISMATCH  | 'old' is not one
            town > 50       | TYPE_MISMATCH  | no numeric order
            town != age     | TYPE_MISMATCH  | age is a column
            age like '1%'   | TYPE_MISMATCH  | like needs text
            age <=          | SYNTAX         | expected a value but found the end
            town = 'open    | SYNTAX         | never closed
            town = New York | SYNTAX         | character 12
            (age = 1        | SYNTAX         | expected ')'
            ``              | SYNTAX         | a column name
            """)
    void namesWhatIsWrong(String text, ErrorCode code, String message) {
        assertThatThrownBy(() -> ConditionParser.parse(text, TABLE))
                .hasMessageContaining(message)
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(code));
    }

    @Test
    void refusesWhatIsPastALimit() {
        for (String text :
                List.of("(".repeat(50_000), "age = 1 or ".repeat(2_000) + "age = 2", " ".repeat(2_000_000))) {
            assertThatThrownBy(() -> ConditionParser.parse(text, TABLE)).hasMessageContaining("at most");
        }
    }

    @Property(seed = "4")
    void anyNameAndValueReadBackAndPrintNoControlCharacter(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> parts =
                List.of("'", "\"", "\\", "E", "e", "n", "\n", "\033", " ", "and", "(", "=", "é", "1", "\\u0041", "-");
        Supplier<String> text = () -> random.ints(random.nextInt(1, 5), 0, parts.size())
                .mapToObj(parts::get)
                .collect(Collectors.joining());
        String column = text.get();
        Cover cover = Cover.select(Condition.of(column, Operator.EQUAL, Value.of(text.get())))
                .and(Condition.of("age", Operator.AT_MOST, Value.of(random.nextGaussian())));
        assertThat(ConditionParser.parse(cover.toString(), table(column))).isEqualTo(cover);
        assertThat(cover.toString().chars()).noneMatch(Character::isISOControl);
    }
}
