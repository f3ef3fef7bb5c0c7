package org.adit.server.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.DeflaterOutputStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.TableInfo;
import org.adit.protocol.Value;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Quoting;
import org.adit.protocol.primitives.Lane;
import org.adit.protocol.primitives.Lanes;
import org.adit.protocol.result.Result;
import org.adit.protocol.wire.CellReplies;
import org.adit.protocol.wire.PrimitiveReplies;
import org.adit.protocol.wire.ReplyReader;
import org.adit.protocol.wire.StatementParser;
import org.adit.protocol.wire.TreeReplies;
import org.adit.server.engine.Engine;
import org.adit.server.formula.Evaluator;
import org.adit.server.formula.Formula;
import org.adit.server.formula.FormulaParser;
import org.adit.server.ingest.ColumnPlan;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.source.TableReader;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.mining.synopsis.QueryReader;
import org.adit.server.mining.synopsis.Synopsis;
import org.adit.server.mining.synopsis.SynopsisFile;
import org.adit.server.runtime.MemoryBudget;
import org.adit.server.runtime.Workers;
import org.adit.server.storage.Disk;
import org.adit.server.storage.StoredParts;
import org.adit.server.storage.Table;

/** A parser to throw bytes at. It may succeed or give a coded error, and anything else is a fault. */
enum Target {
    STATEMENTS {
        @Override
        void read(byte[] bytes, Path folder) {
            StatementParser.parse(new String(bytes, UTF_8)).ifPresent(statement -> {
                String printed = statement.expression().toString();
                requireSame(
                        printed,
                        () -> StatementParser.parse(printed)
                                .orElseThrow()
                                .expression()
                                .toString());
            });
        }
    },
    CONDITIONS {
        @Override
        void read(byte[] bytes, Path folder) {
            String printed =
                    ConditionParser.parse(new String(bytes, UTF_8), TABLE).toString();
            requireSame(printed, () -> ConditionParser.parse(printed, TABLE).toString());
        }
    },
    /** A formula must read back as itself, and give a value of its type or none on any row. */
    EXPRESSIONS {
        @Override
        void read(byte[] bytes, Path folder) {
            Formula formula = FormulaParser.parse(new String(bytes, UTF_8), TABLE);
            requireSame(
                    formula.toString(),
                    () -> FormulaParser.parse(formula.toString(), TABLE).toString());
            Map<String, String> cells = Map.of(
                    "number",
                    "-2.5",
                    "text",
                    "a-b c",
                    "date",
                    "2024-02-29",
                    "timestamp",
                    "1969-12-31T23:59:59",
                    "boolean",
                    "true",
                    "time",
                    "23:59:00");
            Value value = Evaluator.of(formula)
                    .of(formula.columns().stream()
                            .map(name -> TABLE.column(name).parse(cells.get(name)))
                            .toArray(Value[]::new));
            if (value != null && (value instanceof Value.Numeric) != (formula.type() == ColumnType.NUMBER)) {
                throw new IllegalStateException(formula + " gives " + value);
            }
            Evaluator.of(formula).of(new Value[formula.columns().size()]);
        }
    },

    /** The headline says which primitive was asked, and a second line that lanes were added. */
    REPLIES {
        @Override
        void read(byte[] bytes, Path folder) {
            Iterator<String> lines = new String(bytes, UTF_8).lines().iterator();
            Result reply = new ReplyReader(() -> lines.hasNext() ? lines.next() : "OK", Reporter.SILENT)
                    .start()
                    .inMemory();
            Lanes lanes = reply.headline().size() > 1 ? Lanes.of(Lane.ROWS, Lane.ROWS) : Lanes.ROWS;
            switch (reply.headline().isEmpty() ? "" : reply.headline().getFirst()) {
                case "table" -> PrimitiveReplies.toTable(reply);
                case "bins" -> PrimitiveReplies.toBins(reply, 2);
                case "histograms" -> PrimitiveReplies.toHistograms(reply, 2, lanes);
                case "values" -> PrimitiveReplies.toValues(reply, lanes, (values, request) -> values.value(1));
                case "totals" ->
                    PrimitiveReplies.toTotals(reply).stream()
                            .map(totals -> totals.sum().add(BigDecimal.ONE))
                            .forEach(sum -> {});
                case "work" -> PrimitiveReplies.toWork(reply);
                case "cells" -> CellReplies.toCursors(reply, 2, lanes);
                case "leaves" -> TreeReplies.toHistograms(reply, lanes);
                case "leaf values" -> TreeReplies.toValues(reply, lanes, (values, request) -> {});
                default -> {}
            }
        }
    },
    DIALECTS {
        @Override
        void read(byte[] bytes, Path folder) {
            load(bytes, null, BasketGuess.Expectation.NEVER, folder);
        }
    },
    ARFF {
        @Override
        void read(byte[] bytes, Path folder) {
            load(bytes, ReadOptions.Format.ARFF, BasketGuess.Expectation.NEVER, folder);
        }
    },
    BASKETS {
        @Override
        void read(byte[] bytes, Path folder) {
            load(
                    bytes,
                    null,
                    bytes.length % 2 == 0 ? BasketGuess.Expectation.ALWAYS : BasketGuess.Expectation.IF_LIKELY,
                    folder);
        }
    },
    /** The first byte says which kind. Checksums are made to fit, or no change would get past them. */
    STORED {
        @Override
        void read(byte[] bytes, Path folder) throws IOException {
            byte[] content = Arrays.copyOfRange(bytes, Math.min(1, bytes.length), bytes.length);
            switch (bytes.length == 0 ? 0 : bytes[0]) {
                case 'm' -> StoredParts.openWithManifest(content, folder);
                case 'c' -> StoredParts.decodeColumnIndex(content);
                default -> estimateFrom(content);
            }
        }
    };

    private static final TableInfo TABLE = new TableInfo(
            "t",
            "",
            1,
            Stream.of(ColumnType.values())
                    .map(type -> new ColumnInfo(type.toString(), type, 1, 0))
                    .toList());

    abstract void read(byte[] bytes, Path folder) throws IOException;

    void accept(byte[] bytes, Path folder) throws IOException {
        try {
            read(bytes, folder);
        } catch (AditException failure) {
            if (failure.code() == ErrorCode.INTERNAL && this != REPLIES) {
                throw failure;
            }
        }
    }

    /** What has been printed must read back as itself, unless that passes a limit. */
    private static void requireSame(String printed, Supplier<String> again) {
        try {
            if (!again.get().equals(printed)) {
                throw new IllegalStateException(printed + " reads back as " + again.get());
            }
        } catch (AditException failure) {
            if (failure.code() != ErrorCode.LIMIT) {
                throw new IllegalStateException(printed + " does not read back", failure);
            }
        }
    }

    private static void load(
            byte[] bytes, ReadOptions.Format format, BasketGuess.Expectation expectation, Path folder) {
        ReadOptions options = new ReadOptions(
                format,
                null,
                ReadOptions.Quotes.DOUBLE,
                null,
                null,
                null,
                0,
                true,
                null,
                ReadOptions.BadRows.FAIL,
                null,
                null,
                List.of(),
                null,
                null,
                null,
                Map.of());
        try (Workers workers = new Workers(1);
                TableReader reader = new TableReader(
                        options,
                        new IngestContext(Disk.LOCAL, folder, workers, new MemoryBudget(64 << 20), Reporter.SILENT))) {
            reader.expectBaskets(expectation, 0);
            reader.add(new Input("input", new ByteArrayInputStream(bytes), bytes.length), "");
            try (ParsedTable parsed = reader.finish("input");
                    Table table = parsed.toTemporaryTable(ColumnPlan.alone(parsed.columnNames()))) {
                new Engine(table, workers, new MemoryBudget(64 << 20))
                        .bins(parsed.columnNames())
                        .forEach(bins -> bins.ranges().forEach(range -> Quoting.literal(range.high())));
            }
        }
    }

    private static void estimateFrom(byte[] fields) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream packing = new DeflaterOutputStream(packed)) {
            packing.write(fields);
        }
        String body = Base64.getEncoder().encodeToString(packed.toByteArray());
        CRC32C checksum = new CRC32C();
        checksum.update(("1" + body).getBytes(ISO_8859_1));
        Synopsis synopsis = SynopsisFile.read(
                "input", "ADIT-SYNOPSIS 1 " + HexFormat.of().toHexDigits((int) checksum.getValue()) + "\n" + body);
        for (String test : List.of(" is missing", " != 3", " like '%ab%'", " <= 20")) {
            try {
                synopsis.estimate(QueryReader.parse(
                        Quoting.name(synopsis.columns().getFirst().name()) + test, synopsis));
            } catch (AditException refused) {
                if (refused.code() == ErrorCode.INTERNAL) {
                    throw refused;
                }
            }
        }
    }
}
