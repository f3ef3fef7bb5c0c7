package org.adit.protocol.api;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.adit.protocol.ColumnInfo;
import org.adit.protocol.ColumnType;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.protocol.result.Result;

/**
 * Adit's verbs. A failure is an {@code AditException} with the error's code. One thread calls at a time; open one for
 * each thread.
 */
public interface Adit extends AutoCloseable {
    /** Runs any verb. The reporter hears its progress and warnings. All rows are in memory. */
    Result run(Request request, Reporter reporter);

    /** The current version of a stored table, which stays the same until it is closed. */
    Snapshot open(String table);

    @Override
    void close();

    default Result run(Request request) {
        return run(request, Reporter.SILENT);
    }

    /** Stores a file or folder of this machine as a table, replacing one of that name, and returns its number of rows. */
    default long load(Path file, String table) {
        return run(Request.onFile("load", file).with("as", table)).summaryCount("rows");
    }

    /** Adds a file's rows to a table, and returns how many it has now. */
    default long append(Path file, String table) {
        return run(Request.onFile("append", file).with("to", table)).summaryCount("rows");
    }

    /** Removes the rows of a cover, and returns how many there were. */
    default long delete(String table, Cover rows) {
        return run(Request.of("delete", table).with("where", rows.toString())).summaryCount("deleted");
    }

    /** The rows of a cover, each with a {@code Value} or null for every column. */
    default Result export(String table, Cover rows) {
        return run(Request.of("export", table).with("where", rows.toString()));
    }

    default void drop(String table) {
        run(Request.of("drop", table));
    }

    /** Checks every byte of a table; damage is thrown with the code {@code CORRUPT}. */
    default void verify(String table) {
        run(Request.of("verify", table));
    }

    default List<String> tables() {
        return run(Request.of("tables")).map(row -> row.text(0));
    }

    default List<ColumnInfo> describe(String table) {
        return run(Request.of("describe", table))
                .map(row -> new ColumnInfo(
                        row.text(0),
                        ColumnType.valueOf(row.text(1).toUpperCase(Locale.ROOT)),
                        row.integer(2),
                        row.integer(3)));
    }

    /** The rules of a stored table, best first. */
    default List<FoundRule> rules(String table, RuleQuery query) {
        return FoundRule.allOf(run(Request.of("rules", table).withAll(query.options())));
    }

    /** The rules of a file of this machine, which is not stored. */
    default List<FoundRule> rules(Path file, RuleQuery query) {
        return FoundRule.allOf(run(Request.onFile("rules", file).withAll(query.options())));
    }

    /** What each part of a cover adds to a target, and how the other columns differ inside it. */
    default Result explain(String table, Cover rule, String target) {
        return run(Request.of("explain", table).with("rule", rule.toString()).with("target", target));
    }

    /** Measures stored rules on a stored table. */
    default Result apply(String rules, String table) {
        return run(Request.of("apply", rules, table));
    }

    /** Measures stored rules on a file of this machine. */
    default Result apply(String rules, Path file) {
        return run(new Request("apply", List.of(rules, file.toString()), Map.of(), file));
    }

    /** The nodes of a tree for a stored table. Options have their command-line names, and {@code as} stores the tree. */
    default List<TreeNode> tree(String table, String target, Map<String, Object> options) {
        return TreeNode.allOf(
                run(Request.of("tree", table).with("target", target).withAll(options)));
    }

    /** What a stored tree says of each row of a stored table. */
    default List<Prediction> predict(String model, String table) {
        return Prediction.allOf(run(Request.of("predict", model, table)));
    }

    /** The same with options such as {@code class} or {@code join}, by their command-line names. */
    default List<Prediction> predict(String model, String table, Map<String, Object> options) {
        return Prediction.allOf(run(Request.of("predict", model, table).withAll(options)));
    }

    /** What a stored tree says of each row of a file of this machine. */
    default List<Prediction> predict(String model, Path file) {
        return Prediction.allOf(run(new Request("predict", List.of(model, file.toString()), Map.of(), file)));
    }

    /** The same with options. */
    default List<Prediction> predict(String model, Path file, Map<String, Object> options) {
        return Prediction.allOf(
                run(new Request("predict", List.of(model, file.toString()), Map.of(), file).withAll(options)));
    }

    /** A stored tree as {@code pmml}, {@code sql} or {@code dot}. */
    default String exportTree(String model, String form) {
        return requireNonNull(
                run(Request.of("model", model).with(form, form)).documents().get(form));
    }

    /** The cells of all combinations of k columns of a stored table. */
    default List<CombiCell> combi(String table, int k, Map<String, Object> options) {
        return CombiCell.allOf(
                run(Request.of("combi", table).with("k", k).withAll(options).with("layout", "compact")));
    }

    /** The itemsets of a stored table. Options such as {@code min-support} have their command-line names. */
    default List<FoundItemset> itemsets(String table, Map<String, Object> options) {
        return FoundItemset.allOf(run(Request.of("itemsets", table).withAll(options)));
    }

    /** The association rules of a stored table. */
    default List<AssociationRule> associations(String table, Map<String, Object> options) {
        return AssociationRule.allOf(run(Request.of("associations", table).withAll(options)));
    }

    /** The sequential patterns of a stored table. */
    default List<FoundSequence> sequences(String table, Map<String, Object> options) {
        return FoundSequence.allOf(run(Request.of("sequences", table).withAll(options)));
    }

    /** Brings stored itemsets or associations up to date. Their {@code allOf} reads the rows. */
    default Result refresh(String name, Map<String, Object> options) {
        return run(Request.of("refresh", name).withAll(options));
    }

    /** Builds a synopsis of a stored table, stores it under a name, and returns its measured errors. */
    default Result synopsis(String table, String name, Map<String, Object> options) {
        return run(Request.of("synopsis", table).with("as", name).withAll(options));
    }

    /** What a stored synopsis says of each cover. With {@code exact}, the table gives the true answers too. */
    default List<Estimate> estimate(String name, List<Cover> queries, boolean exact) {
        return Estimate.allOf(run(Request.of("estimate", name)
                .with("where", queries.stream().map(Cover::toString).toList())
                .with("exact", exact)));
    }

    /** The columns of a stored table that go together, the most dependent first. */
    default List<Dependency> dependencies(String table, Map<String, Object> options) {
        return Dependency.allOf(run(Request.of("dependencies", table).withAll(options)));
    }
}
