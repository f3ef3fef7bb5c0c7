package org.adit.server.service.patterns;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.source.Input;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.ingest.text.TextInput;
import org.adit.server.mining.patterns.baskets.Baskets;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.runtime.Cancellation;
import org.adit.server.runtime.MemoryBudget;
import org.agrona.collections.Int2IntHashMap;

/**
 * Reads a file of the FIMI format straight into baskets, several times as fast as by way of a table. It takes only
 * lines of plain numbers, and leaves any file that needs a guess or a warning to the usual reader.
 */
final class FimiFile {
    private static final int BLOCK_BYTES = 1 << 16;
    private static final int MAX_DIGITS = 9;
    private static final int SMALL_ITEMS = 1 << 16;
    private static final int END_OF_BASKET = -1;

    /** For each block of text, its items' positions among the labels, and the ends of its baskets. */
    private final List<int[]> blocks = new ArrayList<>();

    private final List<String> labels = new ArrayList<>();

    /** For each item, one more than its position among the labels, or 0. */
    private final int[] afterSmall = new int[SMALL_ITEMS];

    private final Int2IntHashMap afterLarge = new Int2IntHashMap(0);
    private final int[] parsed = new int[BLOCK_BYTES + 2];
    private long entries;
    private int baskets;

    /** What the last block ended in. */
    private int number;

    private int digits;
    private int itemsInLine;
    private boolean followsReturn;
    private boolean followsBlankLine;

    private FimiFile() {}

    /** Nothing if the file is not that plain. */
    static Optional<Baskets> read(
            Input input,
            BasketGuess.Expectation expectation,
            Taxonomy taxonomy,
            MemoryBudget budget,
            Cancellation cancellation) {
        FimiFile file = new FimiFile();
        // A table of one item, or of one item in each basket, has warnings and guesses of its own.
        if (!budget.forOneStep(() -> file.parseAll(input, expectation, budget, cancellation))
                || file.labels.size() < 2
                || file.entries == file.baskets) {
            return Optional.empty();
        }
        return Optional.of(file.toBaskets(taxonomy, budget));
    }

    private boolean parseAll(
            Input input, BasketGuess.Expectation expectation, MemoryBudget budget, Cancellation cancellation) {
        try {
            byte[] text = input.bytes().readNBytes(BLOCK_BYTES);
            BasketGuess guess = new BasketGuess(
                    input.name(), new String(text, ISO_8859_1), text.length < BLOCK_BYTES, ReadOptions.DETECT);
            for (int length = text.length; length > 0; length = input.bytes().readNBytes(text, 0, text.length)) {
                cancellation.check();
                int known = labels.size();
                if (!parse(text, length) || (blocks.size() == 1 && !isOfBaskets(guess, expectation))) {
                    return false;
                }
                Baskets.requireRoom(entries);
                budget.reserve(bytesOf(blocks.getLast().length, labels.size() - known), Baskets.NOUN);
            }
            return parse(new byte[] {'\n'}, 1);
        } catch (IOException e) {
            throw TextInput.unreadable(input.name(), e);
        }
    }

    private static boolean isOfBaskets(BasketGuess guess, BasketGuess.Expectation expectation) {
        return guess.isFimi() && guess.format(expectation) == ReadOptions.Format.BASKETS;
    }

    private static long bytesOf(long numbers, long names) {
        return Integer.BYTES * numbers + Baskets.BYTES_PER_NAME * names;
    }

    /** Returns false at anything but numbers without a leading zero, and at a blank line between baskets. */
    private boolean parse(byte[] text, int length) {
        int size = 0;
        int value = number;
        int width = digits;
        for (int at = 0; at < length; at++) {
            int letter = text[at];
            if (followsReturn && letter != '\n') {
                return false;
            }
            if (letter >= '0' && letter <= '9') {
                if ((width == 1 && value == 0) || ++width > MAX_DIGITS) {
                    return false;
                }
                value = 10 * value + letter - '0';
                continue;
            }
            if (width > 0) {
                parsed[size++] = positionOf(value);
                itemsInLine++;
                value = 0;
                width = 0;
            }
            if (letter == ' ' || letter == '\t') {
                continue;
            }
            followsReturn = letter == '\r';
            if (letter == '\n' && itemsInLine == 0) {
                followsBlankLine = baskets > 0;
            } else if (letter == '\n' && !followsBlankLine) {
                parsed[size++] = END_OF_BASKET;
                baskets++;
                entries += itemsInLine;
                itemsInLine = 0;
            } else if (!followsReturn) {
                return false;
            }
        }
        number = value;
        digits = width;
        blocks.add(Arrays.copyOf(parsed, size));
        return true;
    }

    private int positionOf(int item) {
        int known = item < SMALL_ITEMS ? afterSmall[item] : afterLarge.get(item);
        return known > 0 ? known - 1 : add(item);
    }

    private int add(int item) {
        labels.add(Integer.toString(item));
        if (item < SMALL_ITEMS) {
            afterSmall[item] = labels.size();
        } else {
            afterLarge.put(item, labels.size());
        }
        return labels.size() - 1;
    }

    private Baskets toBaskets(Taxonomy taxonomy, MemoryBudget budget) {
        budget.reserve(bytesOf(entries + baskets, labels.size()), Baskets.NOUN);
        int[] starts = new int[baskets + 1];
        int[] items = new int[Baskets.requireRoom(entries)];
        int basket = 0;
        int size = 0;
        for (int[] block : blocks) {
            for (int entry : block) {
                if (entry == END_OF_BASKET) {
                    starts[++basket] = size;
                } else {
                    items[size++] = entry;
                }
            }
        }
        blocks.clear();
        return Baskets.of(labels, starts, items, taxonomy, budget);
    }
}
