package org.adit.server.service;

import java.util.List;
import org.adit.protocol.AditException;
import org.adit.protocol.Wording;
import org.adit.server.service.combi.CombiVerb;
import org.adit.server.service.combi.DependenciesVerb;
import org.adit.server.service.compare.CompareVerb;
import org.adit.server.service.patterns.AssociationsVerb;
import org.adit.server.service.patterns.ItemsetsVerb;
import org.adit.server.service.patterns.RefreshVerb;
import org.adit.server.service.patterns.SequencesVerb;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.rules.ApplyVerb;
import org.adit.server.service.rules.ExplainVerb;
import org.adit.server.service.rules.RulesVerb;
import org.adit.server.service.synopsis.EstimateVerb;
import org.adit.server.service.synopsis.SynopsisVerb;
import org.adit.server.service.tables.AppendVerb;
import org.adit.server.service.tables.DeleteVerb;
import org.adit.server.service.tables.DescribeVerb;
import org.adit.server.service.tables.DistributionVerb;
import org.adit.server.service.tables.DropVerb;
import org.adit.server.service.tables.ExportVerb;
import org.adit.server.service.tables.GenerateVerb;
import org.adit.server.service.tables.LoadVerb;
import org.adit.server.service.tables.TablesVerb;
import org.adit.server.service.tables.VerifyVerb;
import org.adit.server.service.tree.ModelVerb;
import org.adit.server.service.tree.PredictVerb;
import org.adit.server.service.tree.TreeVerb;
import org.adit.server.service.verb.Verb;

/** Every verb, in the order that help lists them. */
public final class Verbs {
    private static final List<Verb<?, ?>> ALL = List.of(
            new RulesVerb(),
            new CompareVerb(),
            new ExplainVerb(),
            new ApplyVerb(),
            new TreeVerb(),
            new PredictVerb(),
            new ModelVerb(),
            new CombiVerb(),
            new DependenciesVerb(),
            new ItemsetsVerb(),
            new AssociationsVerb(),
            new RefreshVerb(),
            new SequencesVerb(),
            new SynopsisVerb(),
            new EstimateVerb(),
            new DescribeVerb(),
            new DistributionVerb(),
            new LoadVerb(),
            new AppendVerb(),
            new DeleteVerb(),
            new ExportVerb(),
            new TablesVerb(),
            new VerifyVerb(),
            new DropVerb(),
            new GenerateVerb());

    private static final List<String> NAMES =
            ALL.stream().map(verb -> verb.usage().name()).toList();

    private Verbs() {}

    public static List<Verb<?, ?>> all() {
        return ALL;
    }

    public static List<String> names() {
        return NAMES;
    }

    public static Verb<?, ?> named(String name) {
        if (!NAMES.contains(name)) {
            throw unknown(name, NAMES);
        }
        return ALL.get(NAMES.indexOf(name));
    }

    public static AditException unknown(String name, List<String> known) {
        String remedy = Wording.nearest(name, known)
                .map(nearest -> "did you mean " + nearest + "?")
                .orElse("start with one of " + String.join(", ", known));
        return Arguments.bad("there is no verb " + Wording.shorten(name) + "; " + remedy);
    }
}
