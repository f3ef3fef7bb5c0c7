package org.adit.spark;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.result.Rows;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Lists of values that are too long for the driver, such as those of whole columns or of large bins. The partitions'
 * parts of each list are added up on the executors, and stay there in pages. The driver sees {@link Span}s of them, and
 * each call here is one job.
 */
final class MergedValues implements AutoCloseable {
    private static final int MAX_PAGES_PER_LIST = 4096;
    private static final int MAX_PARTITIONS = 4096;
    private static final int VALUES_PER_PARTITION = 1 << 20;
    private static final int SAMPLES_PER_PAGE = 8;

    private final JavaRDD<Tuple2<Integer, Parcel<ValueTable>>> pages;
    private final int labels;
    private final Intake intake;
    private final List<List<Span>> spansByList = new ArrayList<>();

    /** What one partition has of a list. */
    record Part(int list, ValueTable values) {}

    /** What an executor makes of the span with this index in a call. */
    interface Question<T> extends Serializable {
        T of(int index, Page page, int from, int to);
    }

    /** {@code sizes} has the length of each list's parts together. The parts are computed up to twice. */
    MergedValues(JavaRDD<Part> parts, long[] sizes, int labels, Intake intake) {
        this.labels = labels;
        this.intake = intake;
        List<List<Value>> starts = startsOfPages(parts, sizes, intake);
        int[] firstPage = new int[sizes.length + 1];
        for (int list = 0; list < sizes.length; list++) {
            firstPage[list + 1] = firstPage[list] + starts.get(list).size() + 1;
        }
        int partitions = Math.clamp(
                Math.max(
                        Arrays.stream(sizes).sum() / VALUES_PER_PARTITION,
                        parts.context().defaultParallelism()),
                1,
                Math.min(MAX_PARTITIONS, firstPage[sizes.length]));
        pages = Jobs.map(
                        Jobs.map(parts, (partition, content) -> cut(content, starts, firstPage))
                                .mapToPair(pair -> pair)
                                .partitionBy(new HashPartitioner(partitions))
                                .map(pair -> pair),
                        (partition, pieces) -> merge(pieces))
                .persist(StorageLevel.DISK_ONLY());
        try {
            TreeMap<Integer, Span> whole = new TreeMap<>();
            Jobs.collect(pages.map(page -> {
                        Page values = new Page(page._2().get(), labels);
                        return Parcel.of(
                                new Span(page._1(), 0, values.size(), values.summarize(0, values.size(), 1), 0));
                    }))
                    .forEach(span -> whole.put(span.page(), span));
            intake.record(2L * whole.size());
            for (int list = 0; list < sizes.length; list++) {
                spansByList.add(List.copyOf(
                        whole.subMap(firstPage[list], firstPage[list + 1]).values()));
            }
        } catch (RuntimeException failure) {
            close();
            throw failure;
        }
    }

    /** For each list, the values at which its second and later pages start. They come from a sample of bounded size. */
    private static List<List<Value>> startsOfPages(JavaRDD<Part> parts, long[] sizes, Intake intake) {
        long usual = intake.limit / 2;
        long[] pageSizes = Arrays.stream(sizes)
                .map(size -> Math.max(usual, size / MAX_PAGES_PER_LIST))
                .toArray();
        List<List<Value>> samples =
                Stream.<List<Value>>generate(ArrayList::new).limit(sizes.length).toList();
        if (Arrays.stream(sizes).anyMatch(size -> size > usual)) {
            Jobs.collect(Jobs.map(parts, (partition, content) -> Jobs.answer(sample(partition, content, pageSizes))))
                    .forEach(found ->
                            found.forEach((list, values) -> samples.get(list).addAll(values)));
        }
        intake.record(samples.stream().mapToLong(List::size).sum());
        samples.forEach(Collections::sort);
        return IntStream.range(0, sizes.length)
                .mapToObj(list -> evenly(samples.get(list), (int) Math.ceilDiv(sizes[list], pageSizes[list])))
                .toList();
    }

    /** Each part starts at a random place, or similar parts would all give the same few quantiles. */
    private static Map<Integer, List<Value>> sample(int partition, Iterator<Part> parts, long[] pageSizes) {
        SplittableRandom random = new SplittableRandom(partition);
        Map<Integer, List<Value>> samples = new HashMap<>();
        parts.forEachRemaining(part -> {
            long step = Math.ceilDiv(pageSizes[part.list()], SAMPLES_PER_PAGE);
            for (long at = random.nextLong(step); at < part.values().size(); at += step) {
                samples.computeIfAbsent(part.list(), list -> new ArrayList<>())
                        .add(part.values().value((int) at));
            }
        });
        return samples;
    }

    private static List<Value> evenly(List<Value> ascending, int parts) {
        return IntStream.range(1, ascending.isEmpty() ? 0 : parts)
                .mapToObj(part -> ascending.get((int) ((long) part * ascending.size() / parts)))
                .distinct()
                .toList();
    }

    private static Iterator<Tuple2<Integer, Parcel<ValueTable>>> cut(
            Iterator<Part> parts, List<List<Value>> starts, int[] firstPage) {
        return Rows.flatMap(() -> parts, (Part part) -> {
                    List<ValueTable> pieces = part.values().cutAt(starts.get(part.list()));
                    return IntStream.range(0, pieces.size())
                            .filter(page -> pieces.get(page).size() > 0)
                            .mapToObj(page -> new Tuple2<>(firstPage[part.list()] + page, Parcel.of(pieces.get(page))))
                            .toList();
                })
                .iterator();
    }

    private static Iterator<Tuple2<Integer, Parcel<ValueTable>>> merge(
            Iterator<Tuple2<Integer, Parcel<ValueTable>>> pieces) {
        Map<Integer, List<Parcel<ValueTable>>> byPage = new HashMap<>();
        pieces.forEachRemaining(piece ->
                byPage.computeIfAbsent(piece._1(), page -> new ArrayList<>()).add(piece._2()));
        return byPage.entrySet().stream()
                .map(page -> new Tuple2<>(
                        page.getKey(),
                        Parcel.of(ValueTable.sum(
                                page.getValue().stream().map(Parcel::get).toList()))))
                .iterator();
    }

    /** A span for each page of a list, ascending. */
    List<Span> spansOf(int list) {
        return spansByList.get(list);
    }

    /** Cuts each span into pieces. {@code piecesForSize} gives their number, up to one for each value. */
    List<List<Span>> split(List<Span> spans, IntUnaryOperator piecesForSize) {
        int[] pieces = spans.stream().mapToInt(Span::size).map(piecesForSize).toArray();
        List<ValueTable> summaries = ask(spans, (index, page, from, to) -> page.summarize(from, to, pieces[index]));
        intake.record(summaries);
        return IntStream.range(0, spans.size())
                .mapToObj(at -> Span.piecesOf(
                        spans.get(at).page(),
                        spans.get(at).from(),
                        spans.get(at).to(),
                        summaries.get(at)))
                .toList();
    }

    /** The values of each span. */
    List<ValueTable> read(List<Span> spans) {
        List<ValueTable> values = ask(spans, (index, page, from, to) -> page.slice(from, to));
        intake.record(values);
        return values;
    }

    /** An answer for each span. Only the partitions that hold one run a task. */
    <T> List<T> ask(List<Span> spans, Question<T> question) {
        if (spans.isEmpty()) {
            return List.of();
        }
        int[] froms = spans.stream().mapToInt(Span::from).toArray();
        int[] tos = spans.stream().mapToInt(Span::to).toArray();
        Map<Integer, List<Integer>> byPage = new HashMap<>();
        for (int index = 0; index < spans.size(); index++) {
            byPage.computeIfAbsent(spans.get(index).page(), page -> new ArrayList<>())
                    .add(index);
        }
        int labelCount = labels;
        JavaRDD<Parcel<Map<Integer, T>>> answers = Jobs.map(pages, (partition, content) -> {
            Map<Integer, T> found = new HashMap<>();
            content.forEachRemaining(page -> {
                List<Integer> wanted = byPage.get(page._1());
                if (wanted != null) {
                    Page values = new Page(page._2().get(), labelCount);
                    wanted.forEach(index -> found.put(index, question.of(index, values, froms[index], tos[index])));
                }
            });
            return Jobs.answer(found);
        });
        int[] partitions = byPage.keySet().stream()
                .mapToInt(new HashPartitioner(pages.getNumPartitions())::getPartition)
                .distinct()
                .toArray();
        Map<Integer, T> all = new HashMap<>();
        Stream.of(Jobs.explained(() -> answers.collectPartitions(partitions)))
                .forEach(answer -> all.putAll(answer.getFirst().get()));
        return IntStream.range(0, spans.size())
                .mapToObj(index -> requireNonNull(all.get(index)))
                .toList();
    }

    @Override
    public void close() {
        pages.unpersist(false);
    }
}
