package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.Collections;
import java.util.Scanner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * Copies a valid workbook that the library cannot read into the form that it expects. The library knows neither the
 * namespaces and the date cells of Strict Open XML, nor parts outside the folder {@code xl}.
 */
final class WorkbookRewriter {
    static final String DATE_CELL = " t=\"d\"";
    static final String STRICT_RELATIONSHIPS = "http://purl.oclc.org/ooxml/officeDocument/relationships";

    private static final String RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static final Pattern RELATIVE_TARGET = Pattern.compile("( Target=[\"'])(?!/|\\w+:)");

    private WorkbookRewriter() {}

    /** The archive has passed its {@link WorkbookCheck}. */
    static byte[] rewrite(ZipFile zip) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream copy = new ZipOutputStream(bytes)) {
            copy.setLevel(Deflater.BEST_SPEED);
            Writer text = new BufferedWriter(new OutputStreamWriter(copy, ISO_8859_1));
            for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
                if (part.getName().matches("(?i).*\\.(xml|rels)")) {
                    copy.putNextEntry(new ZipEntry(part.getName()));
                    // Latin-1 passes every byte through unchanged.
                    try (Scanner pieces = new Scanner(zip.getInputStream(part), ISO_8859_1).useDelimiter("(?=<)")) {
                        while (pieces.hasNext()) {
                            text.write(rewriteTag(pieces.next(), part.getName()));
                        }
                    }
                    text.flush();
                }
            }
        }
        return bytes.toByteArray();
    }

    /** A piece is a tag and the text after it, which stays as it is. */
    private static String rewriteTag(String piece, String part) {
        int end = piece.indexOf('>') + 1;
        // A strict date is ISO 8601 text, and is read as a date like any such text.
        String tag =
                piece.substring(0, end).replace(DATE_CELL, " t=\"str\"").replace(STRICT_RELATIONSHIPS, RELATIONSHIPS);
        int folder = part.lastIndexOf("_rels/");
        if (folder >= 0) {
            tag = RELATIVE_TARGET.matcher(tag).replaceAll("$1/" + Matcher.quoteReplacement(part.substring(0, folder)));
        }
        return tag + piece.substring(end);
    }
}
