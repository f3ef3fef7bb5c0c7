package org.adit.protocol.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.api.Request;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class WireTest {
    private static final List<String> PARTS = List.of(
            "\"", "'", "\\", "\\N", "\t", "\n", "\r", "\033", "\u2028", ")", ", ", "#", ";", "é", "nil", "drop(t)", "");

    private static String text(SplittableRandom random) {
        return random.ints(random.nextInt(5), 0, PARTS.size())
                .mapToObj(PARTS::get)
                .collect(Collectors.joining());
    }

    @Property(seed = "1")
    void noValueCanBeReadAsSyntax(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Expression call = Request.of("rules", text(random))
                .with("min-cover", random.nextLong())
                .with("x", List.of(text(random), random.nextGaussian(), true))
                .toCall();
        Statement statement = new Statement("a", new Expression.Member(call, text(random), true));
        assertThat(statement.toString()).hasLineCount(1);
        assertThat(StatementParser.parse(statement.toString())).contains(statement);
    }

    @Test
    void aNameCannotCarrySyntax() {
        assertThatThrownBy(() -> Request.of("tables").with("a: 1); drop(t", 1).toCall())
                .hasMessageContaining("is not a name");
    }

    @Property(seed = "2")
    void aTypedReplyRestoresItsResult(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        Condition condition =
                Condition.of(text(random), Operator.IN, Value.of(text(random)), Value.of(random.nextGaussian()));
        Result result = Result.builder()
                .headline(text(random))
                .footnote(text(random))
                .summary(text(random), text(random))
                .field("a" + text(random), text(random), Field.Style.NESTED)
                .field("b", Field.Style.COUNT)
                .row(List.of(condition, List.of(), Condition.of("c", Operator.IS_MISSING)), random.nextLong())
                .row(null, random.nextGaussian())
                .row(Value.of(text(random)), Value.of(random.nextLong()))
                .row(text(random), true)
                .build();
        assertThat(StoredReply.decode(StoredReply.encode(result, 1 << 20).orElseThrow())
                        .inMemory())
                .isEqualTo(result);
        assertThat(StoredReply.encode(result, 20)).isEmpty();
    }

    @Property(seed = "3")
    void aCoverReadsBackFromItsName(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Cover> covers = new ArrayList<>(List.of(Cover.ALL));
        for (int i = 0; i < 7; i++) {
            Cover a = covers.get(random.nextInt(covers.size()));
            Cover b = covers.get(random.nextInt(covers.size()));
            covers.add(List.of(
                            Cover.union(List.of(a, b)),
                            a.difference(b),
                            a.semijoin(b),
                            a.and(Condition.of("x", Operator.NOT_EQUAL, Value.of(i))))
                    .get(random.nextInt(4)));
        }
        TableInfo table = new TableInfo("t", "v", 0, List.of(new ColumnInfo("x", ColumnType.NUMBER, 0, 0)));
        assertThat(ConditionParser.parse(covers.get(7).toString(), table)).isEqualTo(covers.get(7));
    }

    @ParameterizedTest
    @ValueSource(strings = {"= x1", "= \\", "= s\\u12", "# a", "~ progress\tx", "hello"})
    void aReplyThatCannotBeReadIsACodedError(String line) {
        assertThatThrownBy(() -> new ReplyReader(List.of(line, "OK").iterator()::next, Reporter.SILENT).start())
                .isInstanceOfSatisfying(
                        AditException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.CONNECTION));
    }
}
