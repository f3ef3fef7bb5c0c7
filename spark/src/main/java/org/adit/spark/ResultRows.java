package org.adit.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.adit.protocol.Value;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A verb's rows as a Dataset. A table's own values are text, as one field can hold those of several columns. */
final class ResultRows {
    private ResultRows() {}

    static Dataset<Row> of(Result result, SparkSession session) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        result.rows().forEach(rows::add);
        List<Integer> shown = IntStream.range(0, result.fields().size())
                .filter(at -> result.fields().get(at).style() != Field.Style.NESTED)
                .boxed()
                .toList();
        StructType schema = new StructType();
        for (int at : shown) {
            schema = schema.add(
                    result.fields().get(at).name(),
                    typeOf(
                            result.fields().get(at).style(),
                            rows.stream()
                                    .flatMap(row -> Stream.ofNullable(row.get(at)))
                                    .toList()));
        }
        List<DataType> types =
                Stream.of(schema.fields()).map(field -> field.dataType()).toList();
        return session.createDataFrame(
                rows.stream()
                        .map(row -> RowFactory.create(IntStream.range(0, shown.size())
                                .mapToObj(at -> cell(row.get(shown.get(at)), types.get(at)))
                                .toArray()))
                        .toList(),
                schema);
    }

    private static DataType typeOf(Field.Style style, List<Object> cells) {
        return switch (style) {
            case COUNT, BYTES -> DataTypes.LongType;
            case ROUNDED, MEASURE, MEAN, PERCENT, FRACTION, RATIO, P_VALUE -> DataTypes.DoubleType;
            case ITEMS -> DataTypes.createArrayType(DataTypes.StringType);
            default ->
                cells.isEmpty()
                        ? DataTypes.StringType
                        : cells.stream().allMatch(Boolean.class::isInstance)
                                ? DataTypes.BooleanType
                                : cells.stream().allMatch(Long.class::isInstance)
                                        ? DataTypes.LongType
                                        : DataTypes.StringType;
        };
    }

    private static @Nullable Object cell(@Nullable Object cell, DataType type) {
        if (cell == null || cell instanceof Boolean) {
            return cell;
        }
        if (cell instanceof List<?> items) {
            return items.stream().map(String::valueOf).toArray(String[]::new);
        }
        if (type.equals(DataTypes.DoubleType)) {
            return cell instanceof Value.Numeric number ? number.toDouble() : ((Number) cell).doubleValue();
        }
        return type.equals(DataTypes.LongType) ? (Object) ((Number) cell).longValue() : cell.toString();
    }
}
