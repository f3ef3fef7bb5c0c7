package org.adit.server.session;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.primitives.Axis;
import org.adit.protocol.primitives.CellCursor;
import org.adit.protocol.primitives.CellScan;
import org.adit.protocol.primitives.Grouping;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.primitives.LeafBin;
import org.adit.protocol.primitives.LeafHistograms;
import org.adit.protocol.primitives.LeafValues;
import org.adit.protocol.primitives.Partition;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.CellReplies;
import org.adit.protocol.wire.TreeReplies;
import org.jspecify.annotations.Nullable;

/** The primitives of COMBI and of trees as functions, for a miner on the client's side. */
final class MinerFunctions {
    private static final String PARTITION = "[cover, axis, [[node, condition], ...]]";

    static final List<Definition> FUNCTIONS = List.of(
            define(
                    "cells",
                    "[cover, [axes], measure], [[[positions], method, [after], limit], ...]",
                    3,
                    "The cells of several combinations of axes. An axis is [column, [starts]].",
                    MinerFunctions::cells),
            define(
                    "leaf_histograms",
                    PARTITION + ", [leaves], [columns]",
                    4,
                    "Counts by bin and class in the leaves of a tree.",
                    MinerFunctions::leafHistograms),
            define(
                    "leaf_slices",
                    PARTITION + ", [leaves], [columns]",
                    4,
                    "The same with each bin cut into 16 ranges of values.",
                    MinerFunctions::leafSlices),
            define(
                    "leaf_values",
                    PARTITION + ", [[leaf, column, bin], ...]",
                    3,
                    "The exact values inside bins of leaves, by class.",
                    MinerFunctions::leafValues));

    private final Invocation call;
    private final Operand.Selection rows;
    private final List<?> subject;
    private final List<?> requests;

    private MinerFunctions(Invocation call) {
        this.call = call;
        this.rows = call.selection(0);
        this.subject = call.list(call.value(1), 3);
        this.requests = call.list(call.value(2));
    }

    private static Definition define(
            String name, String parameters, int count, String purpose, Function<MinerFunctions, Result> body) {
        return new Definition(
                name,
                "table, " + parameters + ", optional [lanes]",
                count,
                count + 1,
                purpose,
                call -> new Operand.Listed(body.apply(new MinerFunctions(call))));
    }

    private Result cells() {
        CellScan scan = new CellScan(
                cover(subject.get(0)),
                call.list(subject.get(1)).stream().map(this::axis).toList(),
                subject.get(2) == null ? null : call.text(subject.get(2)));
        List<Grouping> groupings = requests.stream()
                .map(request -> grouping(call.list(request, 4)))
                .toList();
        Lanes lanes = lanes(3);
        CellCursor[] answers = new CellCursor[groupings.size()];
        call.evaluation().withEngine(rows, engine -> {
            engine.cells(scan, groupings, lanes, (cells, index) -> answers[index] = cells);
            return answers;
        });
        return CellReplies.of(groupings, List.of(answers), lanes);
    }

    private Grouping grouping(List<?> parts) {
        Grouping.Method method = Stream.of(Grouping.Method.values())
                .filter(known -> known.name().equalsIgnoreCase(call.text(parts.get(1))))
                .findFirst()
                .orElseThrow(() -> call.wrong("array, hash or sort"));
        return new Grouping(numbers(parts.get(0)), method, numbers(parts.get(2)), number(parts.get(3)));
    }

    private Result leafHistograms() {
        return countLeaves(false);
    }

    private Result leafSlices() {
        return countLeaves(true);
    }

    private Result countLeaves(boolean bySlice) {
        Partition partition = partition();
        List<String> columns = call.list(call.value(3)).stream().map(call::text).toList();
        Lanes lanes = lanes(4);
        List<LeafHistograms> leaves = call.evaluation()
                .withEngine(
                        rows,
                        engine -> bySlice
                                ? engine.leafSlices(partition, numbers(requests), columns, lanes)
                                : engine.leafHistograms(partition, numbers(requests), columns, lanes));
        return TreeReplies.ofHistograms(leaves, lanes);
    }

    private Result leafValues() {
        Partition partition = partition();
        List<LeafBin> bins = requests.stream()
                .map(request -> call.list(request, 3))
                .map(parts -> new LeafBin(number(parts.get(0)), call.text(parts.get(1)), number(parts.get(2))))
                .toList();
        Lanes lanes = lanes(3);
        return TreeReplies.ofValues(
                PrimitiveFunctions.<LeafBin, LeafValues>inPortions(
                        bins,
                        (portion, receiver) -> call.evaluation().withEngine(rows, engine -> {
                            engine.leafValues(partition, portion, lanes, receiver);
                            return portion;
                        })),
                lanes);
    }

    private Partition partition() {
        return new Partition(
                cover(subject.get(0)),
                axis(subject.get(1)),
                call.list(subject.get(2)).stream()
                        .map(fork -> fork(call.list(fork, 2)))
                        .toList());
    }

    private Partition.Fork fork(List<?> parts) {
        Cover test = ConditionParser.parse(call.text(parts.get(1)), rows.table().info());
        if (test.terms() != 1 || test.conditions().size() != 1) {
            throw call.wrong("a single condition");
        }
        return new Partition.Fork(number(parts.get(0)), test.conditions().getFirst());
    }

    private Lanes lanes(int position) {
        return new LaneArguments(call, this::cover).read(position);
    }

    private Cover cover(@Nullable Object condition) {
        return rows.cover()
                .semijoin(
                        ConditionParser.parse(call.text(condition), rows.table().info()));
    }

    private Axis axis(@Nullable Object spelt) {
        List<?> parts = call.list(spelt, 2);
        ColumnInfo column = rows.table().info().column(call.text(parts.get(0)));
        return new Axis(
                column.name(),
                call.list(parts.get(1)).stream()
                        .map(start -> column.parse(call.text(start)))
                        .toList());
    }

    private List<Integer> numbers(@Nullable Object list) {
        return call.list(list).stream().map(this::number).toList();
    }

    private int number(@Nullable Object value) {
        return (int) Math.min(Integer.MAX_VALUE, call.natural(value));
    }
}
