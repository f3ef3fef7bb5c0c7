import java.nio.file.Path;
import org.adit.client.AditClient;
import org.adit.client.Temporary;
import org.adit.protocol.api.FoundRule;
import org.adit.protocol.api.RuleQuery;

/** Mines a file on a server. Arguments: host, port, and the path of insurance.csv. Needs Java 17 and adit-client. */
public final class ClientExample {
    private ClientExample() {}

    public static void main(String[] arguments) {
        try (AditClient adit = AditClient.connect(arguments[0], Integer.parseInt(arguments[1]))) {
            System.out.println(adit.load(Path.of(arguments[2]), "insurance") + " rows");

            try (Temporary accidents =
                    adit.column("insurance", "accident").select("yes").keep()) {
                var young = adit.column("insurance", "age").select(null, 21).semijoin(accidents);
                System.out.println(
                        adit.column("insurance", "gender").semijoin(young).histogram());
            }

            for (FoundRule rule :
                    adit.rules("insurance", RuleQuery.target("accident=yes").top(3))) {
                System.out.println(rule.rule() + ": " + rule.cover() + " rows");
            }
        }
    }
}
