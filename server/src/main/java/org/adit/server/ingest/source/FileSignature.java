package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;

/** Recognises a file's format by its first bytes. */
enum FileSignature {
    GZIP("\\x1f\\x8b", ""),
    ZSTD("\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18", ""),
    BZIP2("BZh\\d1AY&SY", ""),
    /** Has no signature, and is told by its name. */
    BROTLI("(?!)", ""),
    ZIP("PK(\\x03\\x04|\\x05\\x06)", ""),
    TAR(".{257}ustar(\\x00| {2}\\x00)", ""),
    PARQUET("PAR1[\\x00-\\x1f]", ""),
    /** A file, or a stream, whose first message is a short one. */
    ARROW("ARROW1\\x00\\x00|\\xff{4}...\\x00", ""),
    OLD_FEATHER(
            "FEA1[\\x00-\\x1f]",
            "in the first version of Feather; save it again with a current pyarrow, or as Parquet"),
    OLD_WORKBOOK("\\xd0\\xcf\\x11\\xe0", "an old or password-protected workbook; save it as .xlsx without a password"),
    SQLITE("SQLite format 3\\x00", "a SQLite database; read it as jdbc:sqlite:PATH with --query"),
    OTHER_ARCHIVE(
            "\\xfd7zXZ|7z\\xbc\\xaf|Rar!\\x1a",
            "an archive of a kind that Adit cannot open; unpack it, or pipe its content into -"),
    DOCUMENT("%PDF-|\\x89PNG|\\xff\\xd8\\xff|\\x7fELF", "a binary file and no table; save the table as CSV text"),
    MARKUP(
            "(?i)(\\xef\\xbb\\xbf)?\\s*<(\\?xml|!doctype|html|table)[ >]",
            "HTML or XML and no table; save the table as CSV text"),
    TEXT("", "");

    static final int SAMPLE_BYTES = 512;

    private final String start;
    private final String refusal;

    FileSignature(String start, String refusal) {
        this.start = start;
        this.refusal = refusal;
    }

    /** Fails for the kinds that cannot be read. Content that has been decompressed still has the name of its file. */
    static FileSignature of(String name, byte[] head, boolean isDecompressed) {
        if (!isDecompressed && name.toLowerCase(Locale.ROOT).endsWith(".br")) {
            return BROTLI;
        }
        String bytes = new String(head, ISO_8859_1);
        FileSignature found = Stream.of(values())
                .filter(kind -> Pattern.compile(kind.start, Pattern.DOTALL)
                        .matcher(bytes)
                        .lookingAt())
                .findFirst()
                .orElseThrow();
        if (!found.refusal.isEmpty()) {
            throw new AditException(ErrorCode.BAD_INPUT, name + " is " + found.refusal);
        }
        return found;
    }
}
