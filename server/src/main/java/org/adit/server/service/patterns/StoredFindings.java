package org.adit.server.service.patterns;

import java.util.Map;
import org.adit.protocol.condition.ConditionParser;
import org.adit.server.engine.rows.RowSelection;
import org.adit.server.mining.patterns.baskets.BasketLayout;
import org.adit.server.mining.patterns.baskets.Taxonomy;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.mining.patterns.itemsets.Lattice;
import org.adit.server.service.report.DetailsOption;
import org.adit.server.service.verb.Context;
import org.adit.server.storage.Table;
import org.adit.server.storage.TableName;

/**
 * Stores the rules that hold beyond chance, and brings them up to date. Every test depends on the number of baskets and of
 * items, so a refresh searches again, and no lattice is kept.
 */
final class StoredFindings {
    private final TableName name;
    private final RuleQuestion question;
    private final Listing listing;
    private final DetailsOption details;
    private final Context context;
    private final PatternTable table;

    StoredFindings(TableName name, RuleQuestion question, Listing listing, DetailsOption details, Context context) {
        this.name = name;
        this.question = question;
        this.listing = listing;
        this.details = details;
        this.context = context;
        this.table = new PatternTable(name, TestedRulesReport.FIELDS, "rule", context);
    }

    BasketFindings start(BasketSource.Opened source, BasketCollection baskets) {
        String followed = source.table().data().table().name();
        return update(
                describe(followed, source.where().toString(), source.shape(), source.taxonomy()),
                baskets,
                BasketFindings.AllRows.FIRST_TIME);
    }

    BasketFindings refresh(StoredLattice old) {
        Table current = old.openFollowed(name, context);
        RowSelection rows = RowSelection.allOf(current)
                .meeting(ConditionParser.parse(old.where(), current.info()), context.withOwnEngineCache()::engine);
        return update(
                describe(old.table(), old.where(), old.shape(), old.taxonomy()),
                new BasketCollection.Local(old.shape().read(rows, old.taxonomy(), context.budget())),
                BasketFindings.AllRows.HOLDS_FINDINGS);
    }

    /** It follows no version, so the table need not keep its deleted rows. */
    private StoredLattice describe(String followed, String where, BasketLayout shape, Taxonomy taxonomy) {
        Map<String, Object> options = StoredLattice.toStore(question.itemsets(), question.rules(), question.findings());
        options.put(StoredLattice.FINDINGS, true);
        return new StoredLattice(
                true, followed, "", where, shape, taxonomy, options, question.values(), 0, Lattice.empty());
    }

    private BasketFindings update(StoredLattice stored, BasketCollection baskets, BasketFindings.AllRows why) {
        BasketFindings.TestedRules all =
                question.answer(baskets, stored.shape(), stored.taxonomy(), listing.ofAllFindings(), details, context);
        table.store(all, stored);
        return new BasketFindings(all.shownBy(listing), new BasketFindings.Update(name, stored.table(), why, 0, 0));
    }
}
