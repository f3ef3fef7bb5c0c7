package org.adit.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValueTest {
    @Property(seed = "1")
    void numbersCompareExactly(@ForAll long whole, @ForAll byte step) {
        double near = (double) whole + step / 4.0;
        int expected = BigDecimal.valueOf(whole).compareTo(new BigDecimal(near));
        assertThat(Integer.signum(Value.of(whole).compareTo(Value.of(near)))).isEqualTo(expected);
        assertThat(Value.of(whole).equals(Value.of(near))).isEqualTo(expected == 0);
    }

    @Property(seed = "2")
    void aPrintedNumberReadsBack(@ForAll long seed) {
        double number = Double.longBitsToDouble(new SplittableRandom(seed).nextLong());
        Value.Numeric value = Value.of(Double.isFinite(number) ? number : 0.1);
        assertThat(Value.parseNumber(value.toString())).contains(value);
    }

    @Property(seed = "3")
    void textComparesAsItsUtf8Bytes(@ForAll long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        int[] alphabet = {'a', 'b', 0xe9, 0xff21, 0x1f600, 0x1f601};
        Supplier<String> text = () -> random.ints(random.nextInt(4), 0, alphabet.length)
                .mapToObj(i -> Character.toString(alphabet[i]))
                .collect(Collectors.joining());
        String a = text.get();
        String b = text.get();
        assertThat(Integer.signum(Value.of(a).compareTo(Value.of(b))))
                .isEqualTo(Integer.signum(Arrays.compareUnsigned(a.getBytes(UTF_8), b.getBytes(UTF_8))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-", ".", "1e", "1d", "0x10", "NaN", "info", "1e999", "1 2"})
    void otherTextIsNoNumber(String text) {
        assertThat(Value.parseNumber(text)).isEmpty();
    }
}
