package org.adit.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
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
        Pattern separators = Pattern.compile("\\D+");
        SetChecksum checksum = new SetChecksum();
        try (Stream<String> lines = Files.lines(file)) {
            lines.forEach(line -> {
                long[] numbers = separators
                        .splitAsStream(line.replaceFirst("(\",\\d+),.*", "$1"))
                        .filter(number -> !number.isEmpty())
                        .mapToLong(Long::parseLong)
                        .toArray();
                if (numbers.length > 1 && numbers[numbers.length - 1] < baskets) {
                    checksum.add(
                            Arrays.stream(numbers, 0, numbers.length - 1)
                                    .map(SetChecksum::hash)
                                    .sum(),
                            numbers[numbers.length - 1]);
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return of(List.of(checksum));
    }
}
