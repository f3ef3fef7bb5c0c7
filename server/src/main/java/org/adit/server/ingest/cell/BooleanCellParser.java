package org.adit.server.ingest.cell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.adit.protocol.Spelling;
import org.adit.protocol.Wording;
import org.adit.server.mining.patterns.itemsets.Kind;

/** Reads true and false, yes and no, and their initials, in any letter case. */
public final class BooleanCellParser implements CellParser {
    private static final int MAX_LENGTH = "verdadero".length();
    private static final Set<String> YES_NO = Set.of("yes", "no", "y", "n");
    private static final Set<String> TRUE_FALSE_INITIALS = Set.of("t", "f");

    private final boolean forced;
    private final Map<String, Boolean> spellings = new HashMap<>();
    private boolean truth;

    /** What to make of a column in which every cell could be read. */
    public enum Verdict {
        BOOLEAN,
        /** Several spellings of yes and no, which become those two words. */
        YES_OR_NO,
        /** The cells are consistent as they are, or are letters that may mean anything. */
        AS_WRITTEN
    }

    /** A {@code forced} parser also reads 1 and 0. */
    public BooleanCellParser(boolean forced) {
        this.forced = forced;
    }

    @Override
    public Kind parse(byte[] text, int from, int to) {
        if (to - from > MAX_LENGTH || (!forced && PlainNumberParser.isDigit(text[from]))) {
            return Kind.WORD;
        }
        String cell = new String(text, from, to - from, UTF_8);
        Optional<Boolean> read = Spelling.truthOf(cell);
        if (read.isEmpty()) {
            return Kind.WORD;
        }
        truth = read.get();
        spellings.put(cell, truth);
        return Kind.WHOLE;
    }

    @Override
    public long whole() {
        return truth ? 1 : 0;
    }

    public Set<String> spellings() {
        return spellings.keySet();
    }

    /** Whether true and false are each spelled in one way. */
    public boolean isConsistent() {
        return spellings.size() == Set.copyOf(spellings.values()).size();
    }

    public Verdict verdict() {
        Set<String> words = spellings.keySet().stream()
                .map(cell -> cell.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        boolean spelledOut = words.stream().anyMatch(word -> word.length() > "yes".length());
        boolean consistent = isConsistent();
        if (spelledOut || (!consistent && TRUE_FALSE_INITIALS.containsAll(words))) {
            return Verdict.BOOLEAN;
        }
        return !consistent && YES_NO.containsAll(words) ? Verdict.YES_OR_NO : Verdict.AS_WRITTEN;
    }

    @Override
    public List<String> features() {
        boolean plain = Set.of("true", "false").containsAll(spellings.keySet());
        return plain
                ? List.of()
                : List.of("from "
                        + Wording.list(spellings.keySet().stream().sorted().toList(), spellings.size()));
    }
}
