import java.nio.file.Path;
import java.util.List;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.api.Snapshot;
import org.adit.protocol.condition.ConditionParser;
import org.adit.protocol.condition.Cover;
import org.adit.server.embed.EmbeddedAdit;

/** Mines a file in this process. Arguments: a data folder, and the path of insurance.csv. Needs Java 25 and adit-server. */
public final class EmbeddedExample {
    private EmbeddedExample() {}

    public static void main(String[] arguments) {
        try (Adit adit = EmbeddedAdit.open(Path.of(arguments[0]))) {
            System.out.println(adit.load(Path.of(arguments[1]), "insurance") + " rows");

            try (Snapshot table = adit.open("insurance")) {
                Cover young = ConditionParser.parse("age <= 21 and accident = 'yes'", table.table());
                System.out.println(table.count(List.of(young))[0] + " young drivers with accidents");
            }

            for (FoundRule rule :
                    adit.rules("insurance", RuleQuery.target("accident=yes").top(3))) {
                System.out.println(rule.rule() + ": " + rule.cover() + " rows");
            }
        }
    }
}
