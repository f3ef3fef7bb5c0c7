package org.adit.protocol;

/** The limits that users meet most, or that several parts share. Input past one is refused with a message that names it. */
public final class Limits {
    public static final int MAX_ROWS = 2_000_000_000;
    public static final int MAX_COLUMNS = 20_000;
    /** One row of any source, and so one cell. Also bounds the search for a quote that is never closed. */
    public static final int MAX_RECORD_BYTES = 16 << 20;

    /** An archive may expand to this many times its size, beyond {@link #FREE_EXPANSION_BYTES}. */
    public static final int MAX_EXPANSION = 200;

    public static final int FREE_EXPANSION_BYTES = 64 << 20;
    public static final int MAX_ARCHIVE_NESTING = 3;
    /** The files that are read as one table. */
    public static final int MAX_FILES = 100_000;

    public static final int MAX_TABLE_NAME_LENGTH = 64;
    public static final int MAX_CONDITION_LENGTH = 1 << 20;
    public static final int MAX_CONDITION_TERMS = 1_000;
    public static final int MAX_CONDITION_NESTING = 32;
    public static final int MAX_THREADS = 1_024;
    public static final long MIN_MEMORY_BYTES = 1 << 20;
    public static final int MAX_BEAM_WIDTH = 10_000;
    public static final int MAX_RULE_DEPTH = 64;
    public static final int MAX_TOP_RULES = 100_000;
    /** The rules of a level that is expanded in full. */
    public static final int MAX_FULL_LEVEL_RULES = 100_000;

    public static final int MAX_TARGET_CLASSES = 50;
    public static final int MAX_PERMUTATIONS = 100_000;
    /** The values of a column that conditions with {@code !=} and {@code in} are made of. */
    public static final int MAX_SET_VALUES = 255;

    public static final int MAX_COMBINATIONS = 1_000_000;

    /** The cells that the combinations of one request could have together. */
    public static final long MAX_CELLS = 10_000_000_000L;

    /** The values or bins of one column of a combination. */
    public static final int MAX_AXIS_VALUES = 1_000_000;

    public static final int MAX_TREE_CLASSES = 1_000;
    public static final int MAX_TREE_DEPTH = 100;
    public static final int MAX_TREE_NODES = 1_000_000;
    public static final int MAX_FOLDS = 100;

    /** The items of all baskets together, ancestors included. */
    public static final int MAX_BASKET_ITEMS = 1_500_000_000;

    /** Itemsets, rules or sequences that are listed unless the user raises the limit. */
    public static final long MAX_LISTED_PATTERNS = 100_000_000;

    /** An answer with this many rows is announced with a warning. */
    public static final long MANY_ROWS = 50_000_000;
    /** Those that can be sorted, and so the most for {@code --top}. */
    public static final int MAX_SORTED_PATTERNS = 1_000_000;

    /** The itemsets behind association rules, and those that are stored with their border. */
    public static final int MAX_HELD_ITEMSETS = 20_000_000;

    public static final int MAX_SYNOPSIS_NUMBERS = 2_000_000;
    public static final int MAX_SYNOPSIS_COLUMNS = 32;
    public static final int MAX_DENSE_CELLS = 1 << 28;

    /** The conjunctions that a condition with alternatives splits into. */
    public static final int MAX_ESTIMATE_TERMS = 1_024;

    public static final int MAX_DISTRIBUTION_BINS = 255;
    public static final int MAX_REPORT_ROWS = 100_000;

    /** The rules of one level that a search tree shows. */
    public static final int MAX_SEARCH_TREE_WIDTH = 50;

    public static final int MAX_SEARCH_TREE_FINDINGS = 200;

    /** Files that wait for a call over HTTP. One more pushes out the least recently used. */
    public static final int MAX_HELD_UPLOADS = 16;

    public static final int MAX_STATEMENT_BYTES = 1 << 20;
    public static final int MAX_STATEMENT_NESTING = 64;
    public static final int MAX_TEMPORARIES_PER_CONNECTION = 1_000;
    /** Statements that wait on one connection before the server stops reading from it. */
    public static final int MAX_PIPELINED_STATEMENTS = 256;
    /** A named result other than a set of rows, such as a histogram. */
    public static final int MAX_NAMED_RESULT_BYTES = 64 << 20;

    public static final int MAX_CACHED_ANSWER_BYTES = 64 << 10;
    public static final int MAX_REPLY_LINE_BYTES = 256 << 20;

    private Limits() {}
}
