package org.adit.server.service.rules;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.adit.protocol.Limits;
import org.adit.protocol.Reporter;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.RuleText;
import org.adit.server.mining.objective.Finding;
import org.adit.server.mining.objective.IntervalEstimate;
import org.adit.server.mining.objective.Population;
import org.adit.server.mining.rules.Rule;
import org.adit.server.mining.rules.search.SearchMonitor;
import org.adit.server.mining.rules.validation.ObjectiveFindings;
import org.jspecify.annotations.Nullable;

/** The rules that a beam extended in its first search of each target, level by level, and the findings among them. */
final class SearchTree {

    private final Reporter reporter;
    private final List<Map<String, Object>> rows = new ArrayList<>();

    SearchTree(Reporter reporter) {
        this.reporter = reporter;
    }

    List<Map<String, Object>> rows() {
        return rows;
    }

    /** Runs the search of one target, and records it. */
    ObjectiveFindings follow(Population target, SearchMonitor monitor, Supplier<ObjectiveFindings> search) {
        Branches branches = new Branches(target);
        monitor.onBeam(branches::addLevel);
        ObjectiveFindings answer = search.get();
        answer.entries().stream()
                .limit(Limits.MAX_SEARCH_TREE_FINDINGS)
                .forEach(entry -> branches.addFinding(entry.finding()));
        return answer;
    }

    private record Node(int number, int level, Cover rule, long rows) {}

    /** One target's part of the tree. Its figures are of all rows, even where a part was searched. */
    private final class Branches {
        private final Population population;

        private final List<Node> nodes = new ArrayList<>();
        private final Map<Integer, Integer> levelsBySign = new HashMap<>();

        Branches(Population target) {
            population = target;

            add(Cover.ALL, null)
                    .putAll(Map.of(
                            "condition",
                            "all rows",
                            "target",
                            target.objective().label()));
        }

        void addLevel(SearchMonitor.Beam beam) {
            boolean isFirstSearch = beam.level() > levelsBySign.getOrDefault(beam.sign(), 0);
            levelsBySign.put(beam.sign(), isFirstSearch ? beam.level() : Integer.MAX_VALUE);
            if (isFirstSearch) {
                List<Cover> rules = beam.rules().stream()
                        .limit(Limits.MAX_SEARCH_TREE_WIDTH)
                        .map(Rule::cover)
                        .toList();
                population.figures(rules);
                rules.stream()
                        .filter(rule ->
                                nodes.stream().noneMatch(node -> node.rule().equals(rule)))
                        .forEach(rule -> add(rule, parentOf(rule, beam.level())));
                reporter.interim(Map.of("search_tree", List.copyOf(rows), "level", (long) beam.level()));
            }
        }

        /** A finding's cuts may have been rounded, so it is told by its rows. */
        void addFinding(Finding finding) {
            Cover rule = finding.rule();
            Map<String, Object> row = nodes.stream()
                    .filter(node -> node.rows() == finding.rows()
                            && node.rule().conditions().size()
                                    == rule.conditions().size()
                            && population.figures(node.rule().semijoin(rule)).rows() == finding.rows())
                    .findFirst()
                    .map(node -> rows.get(node.number()))
                    .orElseGet(() -> add(rule, parentOf(rule, Integer.MAX_VALUE)));
            row.put("finding", RuleText.of(rule, population.data().table()));
        }

        private Node parentOf(Cover rule, int level) {
            return nodes.stream()
                    .filter(node -> node.level() < level && rule.implies(node.rule()))
                    .min(Comparator.comparingInt((Node node) ->
                                    addedTo(node.rule(), rule).conditions().size())
                            .thenComparingInt(node -> -node.level()))
                    .orElseThrow();
        }

        private static Cover addedTo(Cover parent, Cover rule) {
            return Cover.allOf(rule.conditions().stream()
                    .filter(condition -> !parent.conditions().contains(condition))
                    .toList());
        }

        private Map<String, Object> add(Cover rule, @Nullable Node parent) {

            Node node = new Node(
                    rows.size(),
                    parent == null ? 0 : parent.level() + 1,
                    rule,
                    population.figures(rule).rows());
            Map<String, Object> row = new LinkedHashMap<>();
            row.put("node", (long) node.number());
            if (parent != null) {
                row.put("parent", (long) parent.number());
            }
            row.put(
                    "condition",
                    RuleText.of(
                            addedTo(parent == null ? Cover.ALL : parent.rule(), rule),
                            population.data().table()));
            row.put("rule", RuleText.of(rule, population.data().table()));
            row.put("cover", population.rowsIn(rule));
            row.put(
                    population.objective().valueName(),
                    population
                            .estimate(rule)
                            .map(IntervalEstimate::value)
                            .orElse(population.objective().overall()));
            nodes.add(node);
            rows.add(row);
            return row;
        }
    }
}
