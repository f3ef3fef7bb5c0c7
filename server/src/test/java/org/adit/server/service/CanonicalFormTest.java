package org.adit.server.service;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.api.Request;
import org.adit.protocol.wire.Expression;
import org.adit.server.service.query.CanonicalForm;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.query.QueryParameter;
import org.adit.server.service.query.QuerySchema;
import org.adit.server.service.rules.RulesQuery;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CanonicalFormTest {
    static List<String> verbs() {
        return Verbs.names();
    }

    /** A value that is not the default. */
    private static Object valueFor(QueryParameter parameter, SplittableRandom random) {
        if (parameter.isSwitch()) {
            return true;
        }
        if (parameter.type().isEnum()) {
            List<String> others = Stream.of(parameter.type().getEnumConstants())
                    .map(Object::toString)
                    .filter(choice -> !choice.equalsIgnoreCase(parameter.byDefault()))
                    .toList();
            return others.get(random.nextInt(others.size()));
        }
        String text = "it's, \"--a=" + random.nextInt(100);
        if (parameter.isList()) {
            return List.of(text, "b");
        }
        return parameter.type() == String.class ? text : (Object) random.nextLong(101, 999);
    }

    @ParameterizedTest
    @MethodSource("verbs")
    void everyQueryComesBackFromItsFormWithJustTheGivenOptions(String name) {
        Class<? extends Record> type = Verbs.named(name).queryType();
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round <= 20; round++) {
            List<String> arguments = new ArrayList<>();
            Map<String, Object> options = new HashMap<>();
            for (QueryParameter parameter : QuerySchema.parametersOf(List.of(type))) {
                Object value = valueFor(parameter, random);
                if (!parameter.isOption()) {
                    (value instanceof List<?> items ? items : List.of(value))
                            .forEach(item -> arguments.add(item.toString()));
                } else if (parameter.required() || random.nextInt(20) < round) {
                    options.put(parameter.name(), value);
                }
            }
            Record query = QueryBinder.bind(new Request(name, arguments, options, null), type);
            Request form = CanonicalForm.request(name, query);
            assertThat(form.options().keySet()).isEqualTo(options.keySet());
            assertThat(QueryBinder.bind(form, type)).isEqualTo(query);
        }
    }

    @ParameterizedTest
    @MethodSource("verbs")
    void noTwoParametersOfAVerbShareAName(String name) {
        List<QueryParameter> parameters =
                QuerySchema.parametersOf(List.of(Verbs.named(name).queryType(), Resources.class));
        assertThat(parameters.stream().map(QueryParameter::name)).doesNotHaveDuplicates();
        assertThat(parameters.stream().flatMap(parameter -> parameter.flags().stream()))
                .doesNotHaveDuplicates();
    }

    @Test
    void aListAndOneValueWithACommaHaveDifferentKeys() {
        Function<Object, String> key = required -> Expression.of(CanonicalForm.pairs(QueryBinder.bind(
                        Request.of("rules", "t").with("target", "y").with("require", required), RulesQuery.class)))
                .toString();
        assertThat(key.apply(List.of("a", "b"))).isNotEqualTo(key.apply("a, b"));
    }
}
