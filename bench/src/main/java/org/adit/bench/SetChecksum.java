package org.adit.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Folds itemsets of numbered items into a sum that does not depend on any order. One thread uses an instance. */
final class SetChecksum {
    private long sets;
    private long sum;

    static long hash(long item) {
        long mixed = (item + 1) * 0x9e3779b97f4a7c15L;
        return mixed ^ (mixed >>> 29);
    }

    /** Takes the sum of the items' hashes. */
    void add(long items, long count) {
        sets++;
        sum += hash(items) * count;
    }

    static List<Long> of(List<SetChecksum> parts) {
        return List.of(
                parts.stream().mapToLong(part -> part.sets).sum(),
                parts.stream().mapToLong(part -> part.sum).sum());
    }

    /** Reads lines that have a set's items and then its count. Miners disagree on whether to list a set that is in every basket. */
    static List<Long> ofListing(Path file, long baskets) {
        SetChecksum checksum = new SetChecksum();
        try (Stream<String> lines = Files.lines(file)) {
            lines.forEach(line -> checksum.addLine(line, baskets));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return of(List.of(checksum));
    }

    private void addLine(String line, long baskets) {
        // Adit's lines go on with the support.
        int end = line.startsWith("\"") ? line.lastIndexOf(',') : line.length();
        int numbers = 0;
        long items = 0;
        long last = 0;
        for (int at = 0; at < end; at++) {
            int from = at;
            while (at < end && Character.isDigit(line.charAt(at))) {
                at++;
            }
            if (at > from) {
                items += numbers++ == 0 ? 0 : hash(last);
                last = Long.parseLong(line, from, at, 10);
            }
        }
        if (numbers > 1 && last < baskets) {
            add(items, last);
        }
    }
}
