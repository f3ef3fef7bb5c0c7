package org.adit.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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

/** Rows and sums by value and label, in ascending order of both. Immutable. */
final class Tallies implements Serializable {
    private static final int ENTRY_BYTES = 3 * Long.BYTES + Integer.BYTES;

    private transient Value[] values;
    private transient int size;
    private transient int[] labels;
    private transient long[] counts;
    private transient long[] sums;

    private Tallies(int capacity) {
        allocate(capacity);
    }

    private void allocate(int capacity) {
        values = new Value[capacity];
        labels = new int[capacity];
        counts = new long[capacity];
        sums = new long[capacity];
    }

    private void add(Value value, int label, long count, long sum) {
        values[size] = value;
        labels[size] = label;
        counts[size] = count;
        sums[size++] = sum;
    }

    private void add(Tallies source, int from, int to) {
        for (int at = from; at < to; at++) {
            add(source.values[at], source.labels[at], source.counts[at], source.sums[at]);
        }
    }

    static List<Tallies> ofValues(Primitives data, List<BinRequest> requests, Measure measure) {
        Tallies[] answers = new Tallies[requests.size()];
        data.values(requests, measure, (found, request) -> {
            Tallies tallies = new Tallies(found.size());
            for (int at = 0; at < found.size(); at++) {
                tallies.add(
                        found.value(at),
                        0,
                        found.histogram().count(at),
                        found.histogram().sum(at));
            }
            answers[request] = tallies;
        });
        return List.of(answers);
    }

    static List<Tallies> ofLeaves(Primitives data, Partition partition, List<LeafBin> requests) {
        Tallies[] answers = new Tallies[requests.size()];
        data.leafValues(partition, requests, (found, request) -> {
            Tallies tallies = new Tallies(found.firstEntry(found.size()));
            for (int at = 0; at < found.size(); at++) {
                Value value = found.value(at);
                for (int entry = found.firstEntry(at); entry < found.firstEntry(at + 1); entry++) {
                    tallies.add(value, found.label(entry), found.count(entry), 0);
                }
            }
            answers[request] = tallies;
        });
        return List.of(answers);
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
            int order = values[mine].compareTo(other.values[theirs]);
            order = order != 0 ? order : Integer.compare(labels[mine], other.labels[theirs]);
            if (order == 0) {
                both.add(
                        values[mine],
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
            int found = part == starts.size() ? size : Arrays.binarySearch(values, 0, size, starts.get(part));
            int to = found >= 0 ? found : -found - 1;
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
        return values[index];
    }

    long count(int index) {
        return counts[index];
    }

    ValueCounts toValueCounts() {
        return new ValueCounts(new Histogram(Arrays.copyOf(counts, size), Arrays.copyOf(sums, size)), this::value);
    }

    LeafValues toLeafValues() {
        int[] ends = IntStream.rangeClosed(1, size)
                .filter(end -> end == size || !values[end].equals(values[end - 1]))
                .toArray();
        return new LeafValues(
                ends,
                labels,
                Arrays.stream(counts, 0, size).mapToInt(Math::toIntExact).toArray(),
                index -> values[ends[index] - 1]);
    }

    /** In arrays, as an object for each value would be many times slower. */
    private void writeObject(ObjectOutputStream output) throws IOException {
        byte[] kinds = new byte[size];
        long[] bits = new long[size];
        StringBuilder texts = new StringBuilder();
        for (int at = 0; at < size; at++) {
            switch (values[at]) {
                case Value.Whole whole -> bits[at] = whole.number();
                case Value.Fraction fraction -> {
                    kinds[at] = 'f';
                    bits[at] = Double.doubleToLongBits(fraction.number());
                }
                case Value.Date date -> {
                    kinds[at] = 'd';
                    bits[at] = date.epochDay();
                }
                case Value.Timestamp time -> {
                    kinds[at] = 't';
                    bits[at] = time.epochMicros();
                }
                case Value.Text text -> {
                    kinds[at] = 's';
                    bits[at] = text.text().length();
                    texts.append(text.text());
                }
            }
        }
        output.writeInt(size);
        output.write(kinds);
        byte[] letters = texts.toString().getBytes(UTF_8);
        output.writeInt(letters.length);
        output.write(letters);
        ByteBuffer numbers = ByteBuffer.allocate(size * ENTRY_BYTES);
        for (int at = 0; at < size; at++) {
            numbers.putLong(bits[at]).putInt(labels[at]).putLong(counts[at]).putLong(sums[at]);
        }
        output.write(numbers.array());
    }

    private void readObject(ObjectInputStream input) throws IOException {
        byte[] kinds = input.readNBytes(input.readInt());
        String texts = new String(input.readNBytes(input.readInt()), UTF_8);
        ByteBuffer numbers = ByteBuffer.wrap(input.readNBytes(kinds.length * ENTRY_BYTES));
        allocate(kinds.length);
        int textStart = 0;
        for (byte kind : kinds) {
            long bits = numbers.getLong();
            Value value = switch (kind) {
                case 'f' -> Value.of(Double.longBitsToDouble(bits));
                case 'd' -> new Value.Date(bits);
                case 't' -> new Value.Timestamp(bits);
                case 's' -> Value.of(texts.substring(textStart, textStart + (int) bits));
                default -> Value.of(bits);
            };
            textStart += kind == 's' ? (int) bits : 0;
            add(value, numbers.getInt(), numbers.getLong(), numbers.getLong());
        }
    }
}
