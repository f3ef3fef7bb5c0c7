package org.adit.spark;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.Optional;
import org.apache.spark.api.java.function.Function2;

/** Runs Spark jobs whose functions and answers hold Adit's own types, and whose failures are Adit's. */
final class Jobs {
    private Jobs() {}

    /** What a task makes of its partition. */
    interface Task<S, T> extends Serializable {
        Iterator<T> run(int partition, Iterator<S> content);
    }

    interface Merge<T> extends Serializable {
        T of(T first, T second);
    }

    static <S, T> JavaRDD<T> map(JavaRDD<S> source, Task<S, T> task) {
        Parcel<Task<S, T>> parcel = Parcel.of(task);
        Function2<Integer, Iterator<S>, Iterator<T>> run =
                (partition, content) -> parcel.get().run(partition, content);
        return source.mapPartitionsWithIndex(run, false);
    }

    static <T> Iterator<Parcel<T>> answer(T content) {
        return List.of(Parcel.of(content)).iterator();
    }

    /** Executors merge the answers in a tree, in any order. */
    static <T> T reduce(JavaRDD<Parcel<T>> answers, Merge<T> merge) {
        Parcel<Merge<T>> parcel = Parcel.of(merge);
        return explained(() -> answers.treeReduce(
                        (first, second) -> Parcel.of(parcel.get().of(first.get(), second.get()))))
                .get();
    }

    /** The same with the last merge on an executor too. That takes one more stage, but the driver gets only one answer. */
    static <T> T reduceToOne(JavaRDD<Parcel<T>> answers, Merge<T> merge) {
        Parcel<Merge<T>> parcel = Parcel.of(merge);
        Function2<Optional<Parcel<T>>, Parcel<T>, Optional<Parcel<T>>> add = (sum, next) -> Optional.of(
                sum.isPresent() ? Parcel.of(parcel.get().of(sum.get().get(), next.get())) : next);
        return explained(() -> answers.treeAggregate(
                        Optional.empty(),
                        add,
                        (sum, next) -> next.isPresent() ? add.call(sum, next.get()) : sum,
                        2,
                        true))
                .get()
                .get();
    }

    /** At most how many answers {@link #reduce} leaves for the driver to merge. */
    static int answersForDriver(int partitions) {
        return Math.min(partitions, 2 * (int) Math.ceil(Math.sqrt(partitions)));
    }

    static <T> List<T> collect(JavaRDD<Parcel<T>> answers) {
        return explained(answers::collect).stream().map(Parcel::get).toList();
    }

    static <T> List<T> pairwise(List<T> first, List<T> second, BinaryOperator<T> merge) {
        return IntStream.range(0, first.size())
                .mapToObj(at -> merge.apply(first.get(at), second.get(at)))
                .toList();
    }

    static <T> T explained(Callable<T> work) {
        try {
            return work.call();
        } catch (Exception failure) {
            Throwable root = failure;
            while (!(root instanceof AditException) && root.getCause() != null) {
                root = root.getCause();
            }
            if (root instanceof AditException known) {
                throw known;
            }
            if (root instanceof OutOfMemoryError) {
                throw new AditException(
                        ErrorCode.OUT_OF_MEMORY,
                        "an executor ran out of memory; raise spark.executor.memory, or use more partitions",
                        failure);
            }
            throw new AditException(
                    ErrorCode.IO,
                    "Spark failed: "
                            + requireNonNullElse(root.getMessage(), root.toString())
                                    .lines()
                                    .findFirst()
                                    .orElse("") + "; check the path, the master and the executors' logs",
                    failure);
        }
    }
}
