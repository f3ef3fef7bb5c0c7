package org.adit.server.service.patterns;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.CanonicalForm;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Usage;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;

public final class RefreshVerb implements Verb<RefreshQuery, BasketFindings> {

    @Override
    public Usage usage() {
        return Usage.of(
                        "refresh",
                        "Bring stored itemsets or associations up to date with their table.",
                        "adit refresh sets",
                        "adit refresh sets --min-support 0.005 --clear max-length")
                .withNote("An option that is given replaces the stored one, from now on.");
    }

    @Override
    public Class<RefreshQuery> queryType() {
        return RefreshQuery.class;
    }

    @Override
    public BasketFindings run(RefreshQuery query, Context context) {

        TableName stored = context.data().existing(query.name());
        StoredLattice old = StoredLattice.read(stored, context);
        Map<String, Object> kept = new HashMap<>(old.options());
        for (String option : query.cleared().stream()
                .flatMap(list -> Arguments.splitList(list).stream())
                .toList()) {
            if (option.equals("attribute")) {
                throw Arguments.bad("an attribute acts only through its bounds; clear those, as in --clear max-sum");
            }
            if (option.equals(StoredLattice.FINDINGS) && old.holdsFindings()) {
                throw Arguments.bad(query.name() + " holds findings; store every rule under another name");
            }
            if (kept.remove(option.replace('_', '-')) == null) {
                throw Arguments.bad(query.name() + " has no option " + Wording.shorten(option) + " to clear; it has "
                        + String.join(", ", old.options().keySet()));
            }
        }
        if (query.options().patterns().threshold().isPresent()) {
            kept.keySet().removeAll(List.of("min-count", "min-support"));
        }
        Set<String> ofRules = CanonicalForm.options(query.rules()).keySet();
        if (!old.holdsRules() && !ofRules.isEmpty()) {
            throw Arguments.bad("--" + ofRules.iterator().next() + " applies to rules, and " + query.name()
                    + " holds itemsets; store rules with: adit associations TABLE --as NAME");
        }
        if (query.findings().areAskedFor() && !old.holdsFindings()) {
            throw Arguments.bad(
                    query.name() + " holds no findings; store some with: adit associations TABLE --findings --as NAME");
        }
        kept.putAll(CanonicalForm.options(query.findings()));
        kept.putAll(CanonicalForm.options(query.options()));
        kept.putAll(CanonicalForm.options(query.rules()));
        QueryBinder merged = StoredLattice.bind(kept);
        ItemsetOptions options = merged.get(ItemsetOptions.class);
        AssociationOptions rules = merged.get(AssociationOptions.class);
        Map<String, Long> values = options.attributeValues(old.values(), context);
        rules.check();
        if (old.holdsFindings()) {
            FindingOptions findings = merged.get(FindingOptions.class);
            findings.check(options.patterns());
            BasketSearch.requireThreshold(options, false);
            return new StoredFindings(
                            stored,
                            new RuleQuestion(options, values, rules, findings),
                            query.listing(),
                            query.details(),
                            context)
                    .refresh(old);
        }
        return new IncrementalItemsets(stored, options, values, old.holdsRules() ? rules : null, context)
                .refresh(old, query.listing());
    }

    @Override
    public Result report(BasketFindings findings) {
        return BasketReport.of(findings);
    }

    @Override
    public Map<String, Object> optionsForTerminal(RefreshQuery query) {
        return query.listing().optionsForTerminal();
    }

    @Override
    public List<String> otherSources(RefreshQuery query) {
        return query.options().otherSources();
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
    public Effort effort(RefreshQuery query) {
        return Effort.SEARCH;
    }
}
