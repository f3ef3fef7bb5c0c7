package org.adit.bench;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** The files that loading is timed on. A million rows take about 100 MB. */
enum LoadFile {
    /** Integers of every range, prices and measurements. */
    NUMERIC("id,flag,small,medium,large,age,price,weight,ratio,x,y,score,count,year") {
        @Override
        void appendRow(long row, SplittableRandom random, StringBuilder line) {
            line.append(row);
            for (long bound : new long[] {2, 100, 50_000, 1_000_000_000, 90}) {
                line.append(',').append(random.nextLong(bound));
            }
            for (int[] digits : new int[][] {{3, 2}, {2, 1}, {0, 6}, {3, 6}, {3, 6}, {2, 4}}) {
                long units = random.nextLong((long) Math.pow(10, digits[0] + digits[1]));
                line.append(',').append(BigDecimal.valueOf(units, digits[1]).toPlainString());
            }
            line.append(',')
                    .append((int) (20 * random.nextExponential()))
                    .append(',')
                    .append(random.nextInt(1990, 2026));
        }
    },
    /** A unique key, names, categories, a date and a quoted comment that is nearly unique. */
    TEXT("key,name,town,status,day,comment") {
        @Override
        void appendRow(long row, SplittableRandom random, StringBuilder line) {
            line.append('k')
                    .append(Long.toHexString(random.nextLong()))
                    .append('-')
                    .append(row)
                    .append(',');
            line.append(word(random.nextInt(500)))
                    .append(' ')
                    .append(word(random.nextInt(2_000)))
                    .append(',');
            line.append(word(random.nextInt(3_000)))
                    .append(',')
                    .append(word(random.nextInt(5)))
                    .append(',');
            line.append(LocalDate.ofEpochDay(random.nextInt(16_000, 20_000))).append(",\"");
            for (int words = random.nextInt(2, 8); words > 0; words--) {
                line.append(word(random.nextInt(1 + random.nextInt(10_000))))
                        .append(words % 3 == 0 ? ", " : words > 1 ? " " : "");
            }
            line.append('"');
        }
    };

    private static final List<String> SYLLABLES =
            List.of("ba", "ko", "ri", "ten", "su", "mé", "lor", "da", "vi", "nu", "pel", "go", "sha");

    final String header;

    LoadFile(String header) {
        this.header = header;
    }

    abstract void appendRow(long row, SplittableRandom random, StringBuilder line);

    private static String word(int number) {
        StringBuilder word = new StringBuilder();
        for (int left = number + SYLLABLES.size(); left > 0; left /= SYLLABLES.size()) {
            word.append(SYLLABLES.get(left % SYLLABLES.size()));
        }
        return word.toString();
    }

    /** Writes rows until the file has about this many bytes. */
    Path write(Path folder, long bytes) throws IOException {
        Path file = folder.resolve(this + ".csv");
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder line = new StringBuilder();
        try (Writer output = Files.newBufferedWriter(file)) {
            output.write(header + "\n");
            for (long row = 0, written = 0; written < bytes; row++, written += line.length()) {
                line.setLength(0);
                appendRow(row, random, line);
                output.append(line.append('\n'));
            }
        }
        return file;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
