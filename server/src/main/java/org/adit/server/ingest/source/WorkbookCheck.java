package org.adit.server.ingest.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Limits;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * A pass over a workbook's parts before its library reads them, as that checks no checksum and keeps the workbook's
 * texts on the heap.
 *
 * @param isUnusual whether the library needs the help of {@link WorkbookRewriter}
 */
record WorkbookCheck(boolean hasStyles, boolean isUnusual) {
    private static final int HEAP_BYTES_PER_TAG = 8;

    static WorkbookCheck run(String name, ZipFile zip, Unpacker unpacker) throws IOException {
        List<ZipArchiveEntry> parts = Collections.list(zip.getEntries()).stream()
                .filter(entry -> !entry.isDirectory())
                .toList();
        boolean hasUsualFolder =
                parts.stream().anyMatch(entry -> entry.getName().matches("(?i)xl/[^/]*\\.xml"));
        if ((!hasUsualFolder
                        && parts.stream().noneMatch(entry -> entry.getName().matches("(?i)(.*/)?workbook[^/]*\\.xml")))
                || zip.getEntry("xl/workbook.bin") != null) {
            throw new AditException(
                    ErrorCode.BAD_INPUT,
                    name + " is an office document, but no .xlsx workbook; save it as one, or as CSV");
        }
        unpacker.announce(parts);
        boolean isUnusual = !hasUsualFolder;
        for (ZipArchiveEntry part : parts) {
            if (!part.getName().matches("(?i).*\\.(xml|rels)")) {
                continue;
            }
            Survey survey = survey(name, unpacker.open(name, zip, part));
            isUnusual |= survey.isStrict();
            long heap = part.getSize() + HEAP_BYTES_PER_TAG * survey.tags();
            if (!part.getName().matches("(?i).*(worksheets/|pivotCache/|calcChain).*")) {
                requireHeap(name, heap);
            }
        }
        return new WorkbookCheck(
                parts.stream().anyMatch(entry -> entry.getName().matches("(?i).*styles\\.xml")), isUnusual);
    }

    static void requireHeap(String name, long bytes) {
        if (bytes > Runtime.getRuntime().maxMemory() / 3) {
            throw new AditException(
                    ErrorCode.LIMIT,
                    name + " needs " + (bytes >> 20)
                            + " MB to be read, and the limit is a third of the heap; save it as CSV, or raise the heap, as in ADIT_JAVA_OPTS=-Xmx8g");
        }
    }

    private record Survey(long tags, boolean isStrict) {}

    private static Survey survey(String name, InputStream xml) throws IOException {
        byte[] buffer = new byte[1 << 16];
        long tags = 0;
        long sinceTag = 0;
        boolean isStrict = false;
        String tail = "";
        for (int count; (count = xml.read(buffer)) >= 0; ) {
            String text = tail + new String(buffer, 0, count, ISO_8859_1);
            isStrict |=
                    text.contains(WorkbookRewriter.DATE_CELL) || text.contains(WorkbookRewriter.STRICT_RELATIONSHIPS);
            tail = text.substring(Math.max(0, text.length() - WorkbookRewriter.STRICT_RELATIONSHIPS.length()));
            for (int at = 0; at < count; at++) {
                tags += buffer[at] == '<' ? 1 : 0;
                sinceTag = buffer[at] == '<' ? 0 : sinceTag + 1;
            }
            if (sinceTag > Limits.MAX_RECORD_BYTES) {
                throw new AditException(
                        ErrorCode.LIMIT,
                        name + " has a cell of more than " + (Limits.MAX_RECORD_BYTES >> 20)
                                + " MB, which is the limit; shorten it");
            }
        }
        return new Survey(tags, isStrict);
    }
}
