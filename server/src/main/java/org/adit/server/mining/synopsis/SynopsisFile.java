package org.adit.server.mining.synopsis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Row;
import org.adit.protocol.result.Rows;
import org.adit.protocol.wire.Fields;
import org.adit.server.mining.synopsis.substring.Catalog;
import org.adit.server.mining.synopsis.wavelet.WaveletModel;
import org.jspecify.annotations.Nullable;

/** A synopsis as ASCII text, which survives mail and any line ends. docs/reference/storage.md has the layout. */
public final class SynopsisFile {
    /** The text of the largest synopsis is well below this, packed or not. */
    public static final int MAX_BYTES = 256 << 20;

    private static final String MAGIC = "ADIT-SYNOPSIS";
    private static final String FORMAT = "1";

    private SynopsisFile() {}

    public static String write(Synopsis synopsis) {
        Synopsis.Origin origin = synopsis.origin();
        String fields = Fields.typedLine(Rows.of(
                synopsis.method().name(),
                Rows.of(origin.source(), origin.version(), origin.where(), origin.rows(), origin.reading()),
                synopsis.columns().stream()
                        .map(column -> List.of(column.name(), column.type().name()))
                        .toList(),
                synopsis.measure(),
                synopsis.total(),
                synopsis.isSigned(),
                synopsis.model().encode(),
                synopsis.accuracy().stream()
                        .map(each ->
                                List.of(each.estimator(), each.numbers(), each.mean(), each.max(), each.relative()))
                        .toList()));
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream packing = new DeflaterOutputStream(packed)) {
            packing.write(fields.getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String body = Base64.getMimeEncoder(76, new byte[] {'\n'}).encodeToString(packed.toByteArray());
        return MAGIC + " " + FORMAT + " " + checksum(FORMAT, body.replace("\n", "")) + "\n" + body + "\n";
    }

    private static String checksum(String format, String body) {
        CRC32C checksum = new CRC32C();
        checksum.update((format + body).getBytes(UTF_8));
        return HexFormat.of().toHexDigits((int) checksum.getValue());
    }

    public static boolean isOne(String text) {
        return text.stripLeading().startsWith(MAGIC);
    }

    /** {@code name} is what messages call it. */
    public static Synopsis read(String name, String text) {
        if (!isOne(text)) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name
                            + " is no synopsis, or its start is damaged; build one with: adit synopsis SOURCE --columns A,B --as NAME");
        }
        String[] parts = text.strip().split("\\s+", 4);
        String body = parts.length < 4 ? "" : parts[3].replaceAll("\\s", "");
        if (parts.length < 4 || !parts[0].equals(MAGIC) || !parts[2].equals(checksum(parts[1], body))) {
            throw damaged(name, "its checksum is wrong", null);
        }
        if (!parts[1].equals(FORMAT)) {
            throw new AditException(
                    ErrorCode.FORMAT_TOO_NEW,
                    name + " is a synopsis in format " + Wording.shorten(parts[1]) + ", and this Adit reads format "
                            + FORMAT + "; use a newer Adit");
        }
        try (InputStream fields = new InflaterInputStream(
                new ByteArrayInputStream(Base64.getDecoder().decode(body)))) {
            return decode(new Row(Fields.parseTypedLine(new String(fields.readNBytes(MAX_BYTES), UTF_8))));
        } catch (IOException | RuntimeException malformed) {
            throw damaged(name, "its parts do not fit together", malformed);
        }
    }

    private static AditException damaged(String name, String problem, @Nullable Throwable cause) {
        return new AditException(
                ErrorCode.CORRUPT, name + " is damaged: " + problem + "; copy or build it again", cause);
    }

    private static Synopsis decode(Row fields) {
        Method method = Method.valueOf(fields.text(0));
        Row origin = fields.row(1);
        List<ColumnInfo> columns = rowsOf(fields.row(2))
                .map(column -> new ColumnInfo(column.text(0), ColumnType.valueOf(column.text(1)), 1, 0))
                .toList();
        Objects.checkIndex(columns.size() - 1, method == Method.SUBSTRING ? 2 : Limits.MAX_SYNOPSIS_COLUMNS);
        List<Accuracy> accuracy = rowsOf(fields.row(7))
                .map(each ->
                        new Accuracy(each.text(0), (int) each.integer(1), each.real(2), each.real(3), each.real(4)))
                .toList();
        Objects.checkIndex(2, accuracy.size());
        return new Synopsis(
                method,
                new Synopsis.Origin(
                        origin.text(0),
                        origin.text(1),
                        origin.text(2),
                        origin.integer(3),
                        origin.cells().get(4) == null ? null : origin.list(4, String.class)),
                columns,
                fields.optional(3, String.class),
                fields.real(4),
                fields.get(5, Boolean.class) || !(fields.real(4) >= 0),
                method == Method.SUBSTRING
                        ? Catalog.decode(columns, fields.row(6))
                        : WaveletModel.decode(method, columns, fields.row(6)),
                accuracy);
    }

    private static Stream<Row> rowsOf(Row lists) {
        return IntStream.range(0, lists.cells().size()).mapToObj(lists::row);
    }
}
