package org.adit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.jspecify.annotations.Nullable;

/** Rows and sums by value and label, in ascending order of both. Immutable. */
final class Tallies implements Serializable {
    private static final byte WHOLE = 0;
    private static final byte FRACTION = 1;
    private static final byte DATE = 2;
    private static final byte TIME = 3;
    private static final byte TEXT = 4;
    private static final int MAX_ENTRY_BYTES = 36;

    // An object for each value would be several times slower to merge and to send.
    private transient byte[] kinds;
    private transient long[] bits;
    private transient @Nullable String[] texts;
    private transient int[] labels;
    private transient long[] counts;
    private transient long[] sums;
    private transient int size;

    /** An answer of the engine, which is decoded only if it is sent. */
    record Found(int size, Supplier<Tallies> tallies) {}

    private Tallies(int capacity) {
        allocate(capacity);
    }

    private void allocate(int capacity) {
        kinds = new byte[capacity];
        bits = new long[capacity];
        texts = new String[capacity];
        labels = new int[capacity];
        counts = new long[capacity];
        sums = new long[capacity];
    }

    private void add(Value value, int label, long count, long sum) {
        switch (value) {
            case Value.Whole whole -> add(WHOLE, whole.number(), null, label, count, sum);
            case Value.Fraction fraction ->
                add(FRACTION, Double.doubleToLongBits(fraction.number()), null, label, count, sum);
            case Value.Date date -> add(DATE, date.epochDay(), null, label, count, sum);
            case Value.Timestamp time -> add(TIME, time.epochMicros(), null, label, count, sum);
            case Value.Text text -> add(TEXT, 0, text.text(), label, count, sum);
        }
    }

    private void add(byte kind, long number, @Nullable String text, int label, long count, long sum) {
        kinds[size] = kind;
        bits[size] = number;
        texts[size] = text;
        labels[size] = label;
        counts[size] = count;
        sums[size++] = sum;
    }

    private void add(Tallies source, int from, int to) {
        for (int at = from; at < to; at++) {
            add(
                    source.kinds[at],
                    source.bits[at],
                    source.texts[at],
                    source.labels[at],
                    source.counts[at],
                    source.sums[at]);
        }
    }

    private int compareValues(int mine, Tallies other, int theirs) {
        return kinds[mine] == other.kinds[theirs] && kinds[mine] != FRACTION && kinds[mine] != TEXT
                ? Long.compare(bits[mine], other.bits[theirs])
                : value(mine).compareTo(other.value(theirs));
    }

    static List<Found> ofValues(Primitives data, List<BinRequest> requests, Measure measure) {
        Found[] answers = new Found[requests.size()];
        data.values(
                requests,
                measure,
                (found, request) -> answers[request] = new Found(found.size(), () -> {
                    Tallies tallies = new Tallies(found.size());
                    for (int at = 0; at < found.size(); at++) {
                        tallies.add(
                                found.value(at),
                                0,
                                found.histogram().count(at),
                                found.histogram().sum(at));
                    }
                    return tallies;
                }));
        return List.of(answers);
    }

    static List<Found> ofLeaves(Primitives data, Partition partition, List<LeafBin> requests) {
        Found[] answers = new Found[requests.size()];
        data.leafValues(
                partition,
                requests,
                (found, request) -> answers[request] = new Found(found.firstEntry(found.size()), () -> {
                    Tallies tallies = new Tallies(found.firstEntry(found.size()));
                    for (int at = 0; at < found.size(); at++) {
                        Value value = found.value(at);
                        for (int entry = found.firstEntry(at); entry < found.firstEntry(at + 1); entry++) {
                            tallies.add(value, found.label(entry), found.count(entry), 0);
                        }
                    }
                    return tallies;
                }));
        return List.of(answers);
    }

    static List<Tallies> decode(List<Found> answers) {
        return answers.stream().map(found -> found.tallies().get()).toList();
    }

    /** Each part's values lie above those of the one before. */
    static Tallies concatenate(List<Tallies> parts) {
        Tallies all = new Tallies(parts.stream().mapToInt(Tallies::size).sum());
        parts.forEach(part -> all.add(part, 0, part.size));
        return all;
    }

    static Tallies sum(List<Tallies> parts) {
        return parts.size() == 1
                ? parts.getFirst()
                : sum(parts.subList(0, parts.size() / 2)).plus(sum(parts.subList(parts.size() / 2, parts.size())));
    }

    Tallies plus(Tallies other) {
        Tallies both = new Tallies(size + other.size);
        int mine = 0;
        int theirs = 0;
        while (mine < size && theirs < other.size) {
            int order = compareValues(mine, other, theirs);
            order = order != 0 ? order : Integer.compare(labels[mine], other.labels[theirs]);
            if (order == 0) {
                both.add(
                        kinds[mine],
                        bits[mine],
                        texts[mine],
                        labels[mine],
                        counts[mine] + other.counts[theirs],
                        sums[mine++] + other.sums[theirs++]);
            } else if (order < 0) {
                both.add(this, mine, mine + 1);
                mine++;
            } else {
                both.add(other, theirs, theirs + 1);
                theirs++;
            }
        }
        both.add(this, mine, size);
        both.add(other, theirs, other.size);
        return both;
    }

    /** One part more than there are starts. Without labels. */
    List<Tallies> cutAt(List<Value> starts) {
        List<Tallies> parts = new ArrayList<>();
        for (int part = 0, from = 0; part <= starts.size(); part++) {
            int to = from;
            while (to < size && (part == starts.size() || value(to).compareTo(starts.get(part)) < 0)) {
                to++;
            }
            parts.add(new Tallies(to - from));
            parts.getLast().add(this, from, to);
            from = to;
        }
        return parts;
    }

    int size() {
        return size;
    }

    Value value(int index) {
        return switch (kinds[index]) {
            case WHOLE -> Value.of(bits[index]);
            case FRACTION -> Value.of(Double.longBitsToDouble(bits[index]));
            case DATE -> new Value.Date(bits[index]);
            case TIME -> new Value.Timestamp(bits[index]);
            default -> Value.of(requireNonNull(texts[index]));
        };
    }

    long count(int index) {
        return counts[index];
    }

    ValueCounts toValueCounts() {
        return new ValueCounts(new Histogram(Arrays.copyOf(counts, size), Arrays.copyOf(sums, size)), this::value);
    }

    LeafValues toLeafValues() {
        int[] ends = IntStream.rangeClosed(1, size)
                .filter(end -> end == size || compareValues(end, this, end - 1) != 0)
                .toArray();
        return new LeafValues(
                ends,
                labels,
                Arrays.stream(counts, 0, size).mapToInt(Math::toIntExact).toArray(),
                index -> value(ends[index] - 1));
    }

    /** Each value as its distance from the one before, and every number in as few bytes as it needs. */
    private void writeObject(ObjectOutputStream output) throws IOException {
        ByteBuffer numbers = ByteBuffer.allocate(Math.multiplyExact(size, MAX_ENTRY_BYTES));
        StringBuilder letters = new StringBuilder();
        for (int at = 0; at < size; at++) {
            String text = texts[at];
            letters.append(text == null ? "" : text);
            put(numbers, 8L * labels[at] + kinds[at]);
            put(numbers, text != null ? text.length() : bits[at] - (at == 0 ? 0 : bits[at - 1]));
            put(numbers, counts[at]);
            put(numbers, sums[at]);
        }
        byte[] encoded = letters.toString().getBytes(UTF_8);
        output.writeInt(size);
        output.writeInt(encoded.length);
        output.write(encoded);
        output.writeInt(numbers.position());
        output.write(numbers.array(), 0, numbers.position());
    }

    private static void put(ByteBuffer target, long number) {
        long rest = number;
        for (; (rest & ~0x7fL) != 0; rest >>>= 7) {
            target.put((byte) (rest | 0x80));
        }
        target.put((byte) rest);
    }

    private static long take(ByteBuffer source) {
        long number = 0;
        for (int shift = 0; ; shift += 7) {
            byte part = source.get();
            number |= (part & 0x7fL) << shift;
            if (part >= 0) {
                return number;
            }
        }
    }

    private void readObject(ObjectInputStream input) throws IOException {
        allocate(input.readInt());
        String letters = new String(input.readNBytes(input.readInt()), UTF_8);
        ByteBuffer numbers = ByteBuffer.wrap(input.readNBytes(input.readInt()));
        for (int start = 0; numbers.hasRemaining(); ) {
            long head = take(numbers);
            long step = take(numbers);
            String text = head % 8 == TEXT ? letters.substring(start, start + (int) step) : null;
            start += text == null ? 0 : text.length();
            add(
                    (byte) (head % 8),
                    text != null ? 0 : step + (size == 0 ? 0 : bits[size - 1]),
                    text,
                    (int) (head / 8),
                    take(numbers),
                    take(numbers));
        }
    }
}
