package org.adit.server.service.patterns;

import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;

/** Words what itemsets, associations and refresh find. */
final class BasketReport {
    private BasketReport() {}

    static Result of(BasketFindings findings) {
        Result.Builder result = Result.builder();
        if (findings.update() != null) {
            addUpdate(findings.update(), !(findings.patterns() instanceof BasketFindings.TestedRules), result);
        }
        return switch (findings.patterns()) {
            case BasketFindings.FoundItemsets itemsets -> ItemsetReport.of(itemsets, result);
            case BasketFindings.FoundRules rules -> AssociationReport.of(rules, result);
            case BasketFindings.TestedRules rules -> TestedRulesReport.of(rules, result);
        };
    }

    private static void addUpdate(BasketFindings.Update update, boolean hasBorder, Result.Builder result) {
        result.summary("table", update.name().text());
        if (update.read() instanceof BasketFindings.ChangedRows rows) {
            String oldRows = update.recounted() > 0
                    ? "The border moved, so old rows were read for " + Wording.count(update.recounted(), "set") + "."
                    : rows.sharingBaskets() > 0
                            ? "Of the old rows, only " + Wording.count(rows.sharingBaskets(), "row")
                                    + " in the changed baskets had to be read."
                            : "No old row was read.";
            result.headline("Followed " + Wording.count(rows.appended(), "appended row") + " and "
                            + Wording.count(rows.deleted(), "deleted row") + " of " + update.table() + ". " + oldRows)
                    .summary("appended", rows.appended())
                    .summary("deleted", rows.deleted())
                    .summary("read_old_rows", update.recounted() > 0 || rows.sharingBaskets() > 0)
                    .summary("recounted", update.recounted());
        } else if (update.read() == BasketFindings.AllRows.FIRST_TIME) {
            result.headline("Stored as " + update.name()
                    + (hasBorder ? ", with a border of " + Wording.count(update.border(), "set") : "") + ". After "
                    + update.table() + " changes, run: adit refresh " + update.name());
        } else {
            String why = update.read() == BasketFindings.AllRows.SAMPLED
                    ? "--where draws a sample"
                    : update.read() == BasketFindings.AllRows.HOLDS_FINDINGS
                            ? "findings are tested on all baskets"
                            : update.table() + " has been replaced";
            result.headline("Read all rows again, because " + why + ".").summary("read_old_rows", true);
        }
        if (hasBorder) {
            result.summary("border", update.border());
        }
    }
}
