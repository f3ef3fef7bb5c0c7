package org.adit.server.service.patterns;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.OptionValues;
import org.adit.server.service.report.Listing;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "refresh",
        header = "Bring stored itemsets or associations up to date with their table.",
        footer = {
            "%nAn option that is given replaces the stored one, from now on.",
            "%nExamples:",
            "  adit refresh sets",
            "  adit refresh sets --min-support 0.005 --clear max-length"
        })
public final class RefreshVerb implements Verb {
    @Parameters(paramLabel = "NAME", description = "A result that itemsets or associations stored with --as.")
    private String name = "";

    @Mixin
    private ItemsetOptions options = new ItemsetOptions();

    @Mixin
    private AssociationOptions rules = new AssociationOptions();

    @Mixin
    private Listing listing = new Listing();

    @Option(
            names = "--clear",
            paramLabel = "A,B",
            order = 30,
            description = "Stored options to drop, such as max-length,exclude.")
    private List<String> cleared = new ArrayList<>();

    @Override
    public Result run(Context context) {
        listing.check();
        TableName stored = context.data().existing(name);
        StoredLattice old = StoredLattice.read(stored, context);
        Map<String, Object> kept = new HashMap<>(old.options());
        for (String option : cleared.stream()
                .flatMap(list -> Arguments.splitList(list).stream())
                .toList()) {
            if (option.equals("attribute")) {
                throw Arguments.bad("an attribute acts only through its bounds; clear those, as in --clear max-sum");
            }
            if (kept.remove(option.replace('_', '-')) == null) {
                throw Arguments.bad(name + " has no option " + Wording.shorten(option) + " to clear; it has "
                        + String.join(", ", old.options().keySet()));
            }
        }
        if (options.patterns.threshold().isPresent()) {
            kept.keySet().removeAll(List.of("min-count", "min-support"));
        }
        Set<String> ofRules = OptionValues.of(rules).keySet();
        if (!old.holdsRules() && !ofRules.isEmpty()) {
            throw Arguments.bad("--" + ofRules.iterator().next() + " applies to rules, and " + name
                    + " holds itemsets; store rules with: adit associations TABLE --as NAME");
        }
        OptionValues.fillUnset(kept, options, rules);
        options.values = old.values();
        options.prepare(context);
        rules.check();
        return new IncrementalItemsets(stored, options, old.holdsRules() ? rules : null, context).refresh(old, listing);
    }

    @Override
    public Map<String, Object> adaptToTerminal() {
        return listing.adaptToTerminal();
    }

    @Override
    public List<String> otherSources() {
        return options.otherSources();
    }

    @Override
    public boolean readsFile() {
        return true;
    }

    @Override
    public int firstSource() {
        return 1;
    }

    @Override
    public Effort effort() {
        return Effort.SEARCH;
    }
}
