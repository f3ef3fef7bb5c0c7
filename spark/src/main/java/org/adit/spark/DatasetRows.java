package org.adit.spark;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Reporter;
import org.adit.protocol.Wording;
import org.adit.server.ingest.IngestContext;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.NativeValues;
import org.adit.server.ingest.source.ParquetReader;
import org.adit.server.ingest.spill.Heading;
import org.adit.server.ingest.spill.RowWriter;
import org.adit.server.ingest.spill.Spill;
import org.adit.server.ingest.spill.SpilledFile;
import org.adit.server.ingest.spill.ValueForm;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DateType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;
import org.jspecify.annotations.Nullable;

/** A Dataset's columns of single values. The fields of a struct become columns such as {@code address.town}. */
final class DatasetRows implements Partitions {
    /** Lists of these become JSON text, as they do in a Parquet file. */
    private static final Set<DataType> LISTED = Set.of(
            DataTypes.StringType, DataTypes.LongType, DataTypes.IntegerType, DataTypes.ShortType, DataTypes.ByteType);

    private final String name;
    private final Dataset<Row> rows;
    private final ReadOptions options;
    private final List<Heading> headings = new ArrayList<>();
    private final List<Column> cells = new ArrayList<>();

    DatasetRows(String name, Dataset<Row> dataset, ReadOptions options, Reporter reporter) {
        this.name = name;
        this.options = options;
        // Numbered, as names may repeat or hold any letter.
        this.rows = dataset.toDF(IntStream.range(0, dataset.columns().length)
                .mapToObj(at -> "c" + at)
                .toArray(String[]::new));
        List<String> leftOut = new ArrayList<>();
        StructField[] fields = dataset.schema().fields();
        for (int at = 0; at < fields.length; at++) {
            add(fields[at].name(), functions.col("c" + at), fields[at].dataType(), leftOut);
        }
        if (!leftOut.isEmpty()) {
            reporter.warn(name + ": left out " + Wording.list(leftOut, leftOut.size())
                    + ", because Adit mines only numbers, text, dates, timestamps and booleans");
        }
        if (cells.isEmpty()) {
            throw new AditException(ErrorCode.BAD_INPUT, name + " has no column of single values; flatten its lists");
        }
    }

    private void add(String path, Column column, DataType type, List<String> leftOut) {
        ColumnType mined = switch (type) {
            case NumericType number -> ColumnType.NUMBER;
            case StringType text -> ColumnType.TEXT;
            case BinaryType bytes -> ColumnType.TEXT;
            case BooleanType truth -> ColumnType.BOOLEAN;
            case DateType date -> ColumnType.DATE;
            case TimestampType instant -> ColumnType.TIMESTAMP;
            case TimestampNTZType local -> ColumnType.TIMESTAMP;
            default -> null;
        };
        if (mined != null && ParquetReader.isRowNumber(path, mined)) {
            return;
        }
        if (mined != null) {
            headings.add(Heading.of(path, mined));
            // As numbers, which no executor's time zone or calendar can shift.
            cells.add(
                    type instanceof DateType
                            ? functions.unix_date(column)
                            : type instanceof TimestampType ? functions.unix_micros(column) : column);
        } else if (type instanceof ArrayType list && LISTED.contains(list.elementType())) {
            headings.add(Heading.of(path, ColumnType.TEXT));
            cells.add(functions.to_json(column));
        } else if (type instanceof StructType struct) {
            Stream.of(struct.fields())
                    .forEach(field ->
                            add(path + "." + field.name(), column.getField(field.name()), field.dataType(), leftOut));
        } else {
            leftOut.add(path + " (" + Wording.shorten(type.simpleString()) + ")");
        }
    }

    @Override
    public JavaRDD<Parser> parsers(boolean forVotes) {
        Column[] wanted = IntStream.range(0, cells.size())
                .mapToObj(at -> forVotes && headings.get(at).declared() != ColumnType.TEXT
                        ? functions.lit(null).cast(DataTypes.StringType)
                        : cells.get(at))
                .toArray(Column[]::new);
        Reading reading = new Reading(name, headings, options);
        return Jobs.map(
                Jobs.explained(() -> rows.select(wanted).javaRDD()),
                (partition, content) -> List.<Parser>of(ingest -> reading.parse(partition, content, ingest))
                        .iterator());
    }

    private record Reading(String name, List<Heading> headings, ReadOptions options) {
        Optional<ParsedTable> parse(int partition, Iterator<Row> rows, IngestContext ingest) {
            if (!rows.hasNext()) {
                return Optional.empty();
            }
            try (Spill spill = new Spill(ingest)) {
                SpilledFile part = spill.startFile(name + ", partition " + partition, "spark", "row");
                headings.forEach(part::addColumn);
                RowWriter writer = new RowWriter(part);
                for (long number = 1; rows.hasNext(); number++) {
                    Row row = rows.next();
                    for (int column = 0; column < headings.size(); column++) {
                        set(
                                writer,
                                column,
                                row.get(column),
                                headings.get(column).declared());
                    }
                    writer.endRow(number);
                }
                writer.flush();
                return Optional.of(ParsedTable.of(name, spill, options));
            }
        }

        private static void set(RowWriter writer, int column, @Nullable Object cell, @Nullable ColumnType type) {
            if (type == ColumnType.DATE && cell instanceof Integer days) {
                writer.cell(column).add(writer.row(), ValueForm.DAYS, days);
            } else if (type == ColumnType.TIMESTAMP && cell instanceof Long micros) {
                writer.cell(column).add(writer.row(), ValueForm.MICROS, micros);
            } else {
                NativeValues.set(writer, column, cell);
            }
        }
    }
}
