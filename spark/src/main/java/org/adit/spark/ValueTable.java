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
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.primitives.BinRequest;
import org.adit.protocol.primitives.Histogram;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.primitives.Primitives;
import org.adit.protocol.primitives.ValueCounts;
import org.jspecify.annotations.Nullable;

/** The amounts in each lane by value and label, in ascending order of both. Immutable. */
final class ValueTable implements Serializable {
    private static final byte WHOLE = 0;
    private static final byte FRACTION = 1;
    private static final byte DATE = 2;
    private static final byte TIME = 3;
    private static final byte TEXT = 4;
    private static final int MAX_NUMBER_BYTES = 10;

    // An object for each value would be several times slower to merge and to send.
    private transient byte[] kinds;
    private transient long[] bits;
    private transient @Nullable String[] texts;
    private transient int[] labels;
    private transient long[][] lanes;
    private transient int size;

    /** An answer of the engine, which is decoded only if it is sent. */
    record Found(int size, Supplier<ValueTable> table) {}

    private ValueTable(int laneCount, int capacity) {
        allocate(laneCount, capacity);
    }

    private void allocate(int laneCount, int capacity) {
        kinds = new byte[capacity];
        bits = new long[capacity];
        texts = new String[capacity];
        labels = new int[capacity];
        lanes = new long[laneCount][capacity];
    }

    /** Adds an entry whose amounts are 0, and returns its position. */
    private int add(Value value, int label) {
        return switch (value) {
            case Value.Whole whole -> add(WHOLE, whole.number(), null, label);
            case Value.Fraction fraction -> add(FRACTION, Double.doubleToLongBits(fraction.number()), null, label);
            case Value.Date date -> add(DATE, date.epochDay(), null, label);
            case Value.Timestamp time -> add(TIME, time.epochMicros(), null, label);
            case Value.Text text -> add(TEXT, 0, text.text(), label);
        };
    }

    private int add(byte kind, long number, @Nullable String text, int label) {
        kinds[size] = kind;
        bits[size] = number;
        texts[size] = text;
        labels[size] = label;
        return size++;
    }

    private void add(ValueTable source, int from, int to) {
        for (int at = from; at < to; at++) {
            addAmounts(add(source.kinds[at], source.bits[at], source.texts[at], source.labels[at]), source, at);
        }
    }

    private void addAmounts(int entry, ValueTable source, int sourceEntry) {
        for (int lane = 0; lane < lanes.length; lane++) {
            lanes[lane][entry] += source.lanes[lane][sourceEntry];
        }
    }

    private int compareValues(int mine, ValueTable other, int theirs) {
        return kinds[mine] == other.kinds[theirs] && kinds[mine] != FRACTION && kinds[mine] != TEXT
                ? Long.compare(bits[mine], other.bits[theirs])
                : value(mine).compareTo(other.value(theirs));
    }

    static List<Found> ofValues(Primitives data, List<BinRequest> requests, Lanes lanes) {
        Found[] answers = new Found[requests.size()];
        data.values(requests, lanes, (found, request) -> answers[request] = new Found(found.size(), () -> of(found)));
        return List.of(answers);
    }

    static ValueTable of(ValueCounts values) {
        ValueTable table = new ValueTable(values.histogram().lanes(), values.size());
        for (int at = 0; at < values.size(); at++) {
            table.add(values.value(at), 0);
            for (int lane = 0; lane < table.lanes.length; lane++) {
                table.lanes[lane][at] = values.histogram().amount(lane, at);
            }
        }
        return table;
    }

    static List<Found> ofLeaves(Primitives data, Partition partition, List<LeafBin> requests, Lanes lanes) {
        Found[] answers = new Found[requests.size()];
        data.leafValues(
                partition,
                requests,
                lanes,
                (found, request) -> answers[request] = new Found(found.firstEntry(found.size()), () -> {
                    ValueTable table = new ValueTable(lanes.size(), found.firstEntry(found.size()));
                    for (int at = 0; at < found.size(); at++) {
                        Value value = found.value(at);
                        for (int entry = found.firstEntry(at); entry < found.firstEntry(at + 1); entry++) {
                            table.add(value, found.label(entry));
                            for (int lane = 0; lane < lanes.size(); lane++) {
                                table.lanes[lane][entry] = found.amount(lane, entry);
                            }
                        }
                    }
                    return table;
                }));
        return List.of(answers);
    }

    static List<ValueTable> decode(List<Found> answers) {
        return answers.stream().map(found -> found.table().get()).toList();
    }

    /** Each part's values lie above those of the one before. */
    static ValueTable concatenate(List<ValueTable> parts) {
        ValueTable all = new ValueTable(
                parts.isEmpty() ? 1 : parts.getFirst().lanes.length,
                parts.stream().mapToInt(ValueTable::size).sum());
        parts.forEach(part -> all.add(part, 0, part.size));
        return all;
    }

    static ValueTable sum(List<ValueTable> parts) {
        return parts.size() == 1
                ? parts.getFirst()
                : sum(parts.subList(0, parts.size() / 2)).plus(sum(parts.subList(parts.size() / 2, parts.size())));
    }

    ValueTable plus(ValueTable other) {
        ValueTable both = new ValueTable(lanes.length, size + other.size);
        int mine = 0;
        int theirs = 0;
        while (mine < size && theirs < other.size) {
            int order = compareValues(mine, other, theirs);
            order = order != 0 ? order : Integer.compare(labels[mine], other.labels[theirs]);
            if (order == 0) {
                both.add(this, mine, mine + 1);
                mine++;
                both.addAmounts(both.size - 1, other, theirs++);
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

    /** One part more than there are starts. */
    List<ValueTable> cutAt(List<Value> starts) {
        List<ValueTable> parts = new ArrayList<>();
        for (int part = 0, from = 0; part <= starts.size(); part++) {
            int to = from;
            while (to < size && (part == starts.size() || value(to).compareTo(starts.get(part)) < 0)) {
                to++;
            }
            parts.add(slice(from, to));
            from = to;
        }
        return parts;
    }

    ValueTable slice(int from, int to) {
        ValueTable part = new ValueTable(lanes.length, to - from);
        part.add(this, from, to);
        return part;
    }

    /**
     * Gives two entries for each piece between two bounds: its lowest value with the sum of its amounts, and its highest value
     * with the largest amounts. Each label gets lanes of its own, as a {@link LeafReader} expects.
     */
    ValueTable summarize(int[] bounds, int labelCount) {
        ValueTable summary = new ValueTable(labelCount * lanes.length, 2 * (bounds.length - 1));
        for (int piece = 0; piece < bounds.length - 1; piece++) {
            int sum = summary.add(value(bounds[piece]), 0);
            int peak = summary.add(value(bounds[piece + 1] - 1), 0);
            for (int lane = 0; lane < lanes.length; lane++) {
                for (int at = bounds[piece]; at < bounds[piece + 1]; at++) {
                    long[] amounts = summary.lanes[labels[at] * lanes.length + lane];
                    amounts[sum] += lanes[lane][at];
                    amounts[peak] = Math.max(amounts[peak], lanes[lane][at]);
                }
            }
        }
        return summary;
    }

    /** For each value, the entry after its last. */
    int[] endsOfValues() {
        return IntStream.rangeClosed(1, size)
                .filter(end -> end == size || compareValues(end, this, end - 1) != 0)
                .toArray();
    }

    /** The number of entries. */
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

    long amount(int lane, int index) {
        return lanes[lane][index];
    }

    ValueCounts toValueCounts() {
        return new ValueCounts(new Histogram(lanesFrom(0)), this::value);
    }

    private long[][] lanesFrom(int first) {
        return Stream.of(lanes)
                .skip(first)
                .map(lane -> Arrays.copyOf(lane, size))
                .toArray(long[][]::new);
    }

    LeafValues toLeafValues() {
        int[] ends = endsOfValues();
        return new LeafValues(
                ends,
                labels,
                Arrays.stream(lanes[0], 0, size).mapToInt(Math::toIntExact).toArray(),
                lanesFrom(1),
                index -> value(ends[index] - 1));
    }

    /** Each value as its distance from the one before, and every number in as few bytes as it needs. */
    private void writeObject(ObjectOutputStream output) throws IOException {
        ByteBuffer numbers = ByteBuffer.allocate(Math.multiplyExact(size, (2 + lanes.length) * MAX_NUMBER_BYTES));
        StringBuilder letters = new StringBuilder();
        for (int at = 0; at < size; at++) {
            String text = texts[at];
            letters.append(text == null ? "" : text);
            put(numbers, 8L * labels[at] + kinds[at]);
            put(numbers, text != null ? text.length() : bits[at] - (at == 0 ? 0 : bits[at - 1]));
            for (long[] lane : lanes) {
                put(numbers, lane[at]);
            }
        }
        byte[] encoded = letters.toString().getBytes(UTF_8);
        output.writeInt(lanes.length);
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
        int laneCount = input.readInt();
        allocate(laneCount, input.readInt());
        String letters = new String(input.readNBytes(input.readInt()), UTF_8);
        ByteBuffer numbers = ByteBuffer.wrap(input.readNBytes(input.readInt()));
        for (int start = 0; numbers.hasRemaining(); ) {
            long head = take(numbers);
            long step = take(numbers);
            String text = head % 8 == TEXT ? letters.substring(start, start + (int) step) : null;
            start += text == null ? 0 : text.length();
            int entry = add((byte) (head % 8), text != null ? 0 : step + (size == 0 ? 0 : bits[size - 1]), text, (int)
                    (head / 8));
            for (long[] lane : lanes) {
                lane[entry] = take(numbers);
            }
        }
    }
}
