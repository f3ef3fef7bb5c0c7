package org.adit.spark;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.condition.Cover;
import org.adit.server.engine.Engine;
import org.apache.spark.api.java.JavaRDD;

/**
 * Brings the values of some bins to the driver. The first job asks for all of them, which is enough unless they are more than the
 * driver takes at a time.
 *
 * @param covers all that the question reads
 */
record ValueFetch<R>(
        Segments segments,
        Intake intake,
        List<Cover> covers,
        List<R> requests,
        Function<R, String> columnOf,
        Question<R> question) {

    interface Question<R> extends Serializable {
        List<ValueTable.Found> of(Engine engine, List<R> requests);
    }

    /** Each bin arrives whole, however large it is. */
    void whole(ObjIntConsumer<ValueTable> receiver) {
        whole(0, requests.size(), receiver);
    }

    private void whole(int first, int end, ObjIntConsumer<ValueTable> receiver) {
        if (first == end) {
            return;
        }
        ValueBatch all = batchOf(requests.subList(first, end), end - first == 1 ? Long.MAX_VALUE : intake.limit);
        IntStream.range(0, all.answers().size())
                .forEach(at -> receiver.accept(all.answers().get(at), first + at));
        all.regroup(intake.limit, (from, to) -> whole(first + from, first + to, receiver));
    }

    /** Too many values are merged on the executors, and arrive only as far as the reader needs them. */
    void inParts(int lanes, int labels, LargeBins.Reader reader) {
        if (requests.isEmpty()) {
            return;
        }
        ValueBatch all = batchOf(requests, intake.limit);
        IntStream.range(0, all.answers().size())
                .forEach(at -> reader.receiver().take(at, null, all.answers().get(at)));
        // A task holds its partition's part of a whole group.
        all.regroup((long) intake.limit * segments.shards().chunks.getNumPartitions(), (from, to) -> {
            try (MergedValues merged = new MergedValues(
                    partsOf(requests.subList(from, to)), Arrays.copyOfRange(all.sizes(), from, to), labels, intake)) {
                new LargeBins(merged, lanes, labels, intake.limit, reader).show(from, to - from);
            }
        });
    }

    private ValueBatch batchOf(List<R> some, long limit) {
        // The task must not take this record along.
        Question<R> asked = question;
        ValueBatch batch = segments.sum(
                covers.stream(),
                engine -> ValueBatch.of(asked.of(engine, some), limit),
                ValueBatch::plus,
                mayFlood(some));
        intake.record(batch.answers());
        return batch;
    }

    /** Whether the partial answers of a job could together be too many, although each keeps to the limit. */
    private boolean mayFlood(List<R> some) {
        Shards shards = segments.shards();
        long values = some.stream()
                .map(columnOf)
                .collect(Collectors.groupingBy(column -> column, Collectors.counting()))
                .entrySet()
                .stream()
                // Bins have about equal rows, but one of them may have nearly all the values.
                .mapToLong(bins -> bins.getValue()
                        * Math.min(
                                shards.table.column(bins.getKey()).distinct(),
                                shards.table.rows()
                                        / segments.binsOf(bins.getKey()).size()))
                .sum();
        return values * Jobs.answersForDriver(shards.chunks.getNumPartitions()) > intake.limit;
    }

    private JavaRDD<MergedValues.Part> partsOf(List<R> some) {
        Question<R> asked = question;
        return segments.ask(covers.stream(), engine -> {
            List<ValueTable> values = ValueTable.decode(asked.of(engine, some));
            return IntStream.range(0, values.size())
                    .mapToObj(request -> new MergedValues.Part(request, values.get(request)))
                    .iterator();
        });
    }
}
