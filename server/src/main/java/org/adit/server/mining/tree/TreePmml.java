package org.adit.server.mining.tree;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.stream.Collectors;
import org.adit.protocol.AditException;
import org.adit.protocol.ColumnType;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Value;
import org.adit.protocol.Wording;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Quoting;
import org.jspecify.annotations.Nullable;

/**
 * A tree as a PMML 4.4 TreeModel. A left child has the split and a right child is always true, so missing and unseen values
 * go right there too. Written by hand, because the JDK's XML writers lose line ends in attributes.
 */
public final class TreePmml {
    private final Tree tree;
    private final StringBuilder xml = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    private final Deque<String> open = new ArrayDeque<>();

    private TreePmml(Tree tree) {
        this.tree = tree;
    }

    public static String of(Tree tree) {
        return new TreePmml(tree).document();
    }

    private String document() {
        start("PMML", "xmlns", "http://www.dmg.org/PMML-4_4", "version", "4.4");
        start("Header");
        empty("Application", "name", "Adit");
        end();
        start("DataDictionary", "numberOfFields", tree.types().size());
        start(
                "DataField",
                "name",
                tree.target(),
                "optype",
                tree.isRegression() ? "continuous" : "categorical",
                "dataType",
                typeOf(tree.target()) == ColumnType.NUMBER && !tree.isRegression()
                        ? "integer"
                        : dataType(tree.target()));
        tree.classes().forEach(label -> empty("Value", "value", label));
        end();
        tree.columns()
                .forEach(column -> empty(
                        "DataField",
                        "name",
                        column,
                        "optype",
                        typeOf(column) == ColumnType.NUMBER
                                ? "continuous"
                                : typeOf(column).isOrdered() ? "ordinal" : "categorical",
                        "dataType",
                        dataType(column)));
        end();
        start(
                "TreeModel",
                "functionName",
                tree.isRegression() ? "regression" : "classification",
                "splitCharacteristic",
                "binarySplit",
                "missingValueStrategy",
                "none");
        start("MiningSchema");
        empty("MiningField", "name", tree.target(), "usageType", "target");
        tree.columns().forEach(column -> empty("MiningField", "name", column));
        end();
        start("Output");
        if (!tree.isRegression()) {
            empty(
                    "OutputField",
                    "name",
                    "probability(" + tree.target() + ")",
                    "feature",
                    "probability",
                    "optype",
                    "continuous",
                    "dataType",
                    "double");
        }
        empty(
                "OutputField",
                "name",
                "node(" + tree.target() + ")",
                "feature",
                "entityId",
                "optype",
                "categorical",
                "dataType",
                "string");
        end();
        node(tree.nodes().getFirst(), null);
        end();
        end();
        return xml.toString();
    }

    private ColumnType typeOf(String column) {
        return requireNonNull(tree.types().get(column));
    }

    private String dataType(String column) {
        return switch (typeOf(column)) {
            case NUMBER -> "double";
            case TEXT -> "string";
            case DATE -> "date";
            case TIMESTAMP -> "dateTime";
            case TIME -> "time";
            case BOOLEAN -> "boolean";
        };
    }

    private void node(Tree.Node node, @Nullable Condition test) {
        start("Node", "id", node.number(), "score", tree.predictionOf(node), "recordCount", tree.rowsOf(node));
        predicate(test);
        for (int label = 0; label < tree.classes().size(); label++) {
            empty(
                    "ScoreDistribution",
                    "value",
                    tree.classes().get(label),
                    "recordCount",
                    tree.scale().reported(node.counts().get(label)));
        }
        Tree.Split split = node.split();
        if (split != null) {
            node(tree.nodes().get(node.left()), split.condition());
            node(tree.nodes().get(split.right()), null);
        }
        end();
    }

    private void predicate(@Nullable Condition test) {
        if (test == null) {
            empty("True");
            return;
        }
        switch (test.operator()) {
            case IS_MISSING -> empty("SimplePredicate", "field", test.column(), "operator", "isMissing");
            case AT_MOST -> compare(test.column(), "lessOrEqual", test.value());
            case AT_LEAST -> compare(test.column(), "greaterOrEqual", test.value());
            case EQUAL -> compare(test.column(), "equal", test.value());
            default -> anyOf(test);
        }
    }

    private void compare(String column, String operator, Value value) {
        empty(
                "SimplePredicate",
                "field",
                column,
                "operator",
                operator,
                "value",
                value instanceof Value.Numeric ? value.toString().replace("inf", "INF") : value);
    }

    /**
     * Writes a test for a set of values. A PMML array has no portable way to hold a backslash or a quote, so such
     * values are compared one by one.
     */
    private void anyOf(Condition test) {
        if (test.values().stream()
                .map(Value::toString)
                .anyMatch(value -> value.contains("\\") || value.contains("\""))) {
            start("CompoundPredicate", "booleanOperator", "or");
            test.values().forEach(value -> compare(test.column(), "equal", value));
        } else {
            start("SimpleSetPredicate", "field", test.column(), "booleanOperator", "isIn");
            tag("Array", "type", "string", "n", test.values().size());
            xml.append(test.values().stream()
                    .map(value -> escape(value.toString()))
                    .collect(Collectors.joining("\" \"", ">\"", "\"</Array>\n")));
        }
        end();
    }

    private void start(String element, Object... attributes) {
        tag(element, attributes);
        xml.append(">\n");
        open.push(element);
    }

    private void empty(String element, Object... attributes) {
        tag(element, attributes);
        xml.append("/>\n");
    }

    private void end() {
        String element = open.pop();
        xml.repeat(' ', open.size()).append("</").append(element).append(">\n");
    }

    private void tag(String element, Object... attributes) {
        xml.repeat(' ', open.size()).append('<').append(element);
        for (int i = 0; i < attributes.length; i += 2) {
            xml.append(' ')
                    .append(attributes[i])
                    .append("=\"")
                    .append(escape(attributes[i + 1].toString()))
                    .append('"');
        }
    }

    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        text.codePoints().forEach(c -> {
            if ((c < ' ' && c != '\t' && c != '\n' && c != '\r') || c == 0xfffe || c == 0xffff) {
                throw new AditException(
                        ErrorCode.BAD_INPUT,
                        "XML cannot hold a control character of '" + Wording.shorten(text)
                                + "'; clean that value, or leave its column out with --ignore");
            }
            escaped.append(Quoting.isControl(c) || "<>&\"".indexOf(c) >= 0 ? "&#" + c + ";" : Character.toString(c));
        });
        return escaped.toString();
    }
}
