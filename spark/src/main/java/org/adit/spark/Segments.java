package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.condition.Operator;
import org.adit.protocol.primitives.Bins;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.Measure;
import org.adit.protocol.primitives.Work;
import org.adit.server.engine.Engine;
import org.adit.server.service.source.DerivedColumn;
import org.apache.spark.api.java.JavaRDD;

/** Puts the questions of one search to the engines of all segments, with one job for each question. */
final class Segments {
    private Shards shards;
    private UUID search = UUID.randomUUID();
    private Work work = new Work(0, 0, 0);

    private record WithWork<T>(T answer, Work work) {}

    interface Ask<T> extends Serializable {
        T of(Engine engine);
    }

    Segments(Shards shards) {
        this.shards = shards;
    }

    Shards shards() {
        return shards;
    }

    void add(List<DerivedColumn> columns) {
        shards = shards.with(columns);
        search = UUID.randomUUID();
    }

    Bins binsOf(String column) {
        return requireNonNull(shards.bins.get(shards.table.column(column).name()));
    }

    /** Asks each segment, and adds the answers up. The covers are all that the question reads. */
    <T> T sum(Stream<Cover> covers, Ask<T> question, Jobs.Merge<T> merge) {
        return sum(covers, question, merge, false);
    }

    /** Answers that {@code mayBeLarge} are merged to the end on the executors. */
    <T> T sum(Stream<Cover> covers, Ask<T> question, Jobs.Merge<T> merge, boolean mayBeLarge) {
        JavaRDD<Parcel<WithWork<T>>> answers = ask(covers, engine -> {
            Work before = engine.work();
            return Jobs.answer(new WithWork<>(question.of(engine), engine.work().minus(before)));
        });
        Jobs.Merge<WithWork<T>> both = (a, b) ->
                new WithWork<>(merge.of(a.answer(), b.answer()), a.work().plus(b.work()));
        WithWork<T> all = mayBeLarge ? Jobs.reduceToOne(answers, both) : Jobs.reduce(answers, both);
        work = work.plus(all.work());
        return all.answer();
    }

    <T> JavaRDD<T> ask(Stream<Cover> covers, Shards.Question<T> question) {
        return shards.ask(
                search,
                covers.flatMap(Cover::allConditions).anyMatch(condition -> condition.operator() == Operator.SAMPLE),
                question);
    }

    /** The covers of a call, with those that its lanes read. */
    Stream<Cover> with(Lanes lanes, Stream<Cover> covers) {
        List<Measure.Shuffle> shuffles = lanes.added().stream()
                .flatMap(lane -> Stream.ofNullable(lane.shuffle()))
                .toList();
        if (!shuffles.isEmpty() && !shards.isWhole()) {
            throw new AditException(
                    ErrorCode.BAD_ARGUMENT,
                    "the values of a number cannot be shuffled across partitions; leave out --permutations, or use --holdout");
        }
        return Stream.concat(
                covers,
                Stream.concat(
                        lanes.added().stream().map(Lane::rows),
                        shuffles.stream().map(Measure.Shuffle::rows)));
    }

    Work work() {
        return work;
    }
}
