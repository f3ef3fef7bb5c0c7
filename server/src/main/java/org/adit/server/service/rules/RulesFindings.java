package org.adit.server.service.rules;

import java.util.List;
import java.util.Map;
import org.adit.protocol.TableInfo;
import org.adit.protocol.condition.Cover;
import org.adit.server.mining.observation.Observations;
import org.adit.server.mining.rules.SearchSettings;
import org.adit.server.mining.rules.validation.Checks;
import org.adit.server.mining.rules.validation.ObjectiveFindings;
import org.adit.server.mining.sql.Sql;
import org.adit.server.service.report.DetailsOption;
import org.adit.server.service.search.SearchedColumns;
import org.jspecify.annotations.Nullable;

/**
 * What {@code rules} found, and how it searched.
 *
 * @param answers one for each class of the target, or a single one
 * @param sql writes the rules as SQL, if that was asked for
 * @param searchTree the rules that the beam extended, if they were asked for
 * @param storedAs the name under which the rules were stored, if they were
 */
public record RulesFindings(
        List<ObjectiveFindings> answers,
        SearchSettings settings,
        Checks checks,
        Effort effort,
        TableInfo table,
        Cover where,
        Observations observations,
        DetailsOption details,
        boolean isJoined,
        @Nullable SqlOutput sql,
        @Nullable List<Map<String, Object>> searchTree,
        @Nullable String storedAs) {
    /**
     * What the search tried and left out.
     *
     * @param rows those of the table that have a target, without their weights
     * @param hypotheses the number of rules whose quality was computed
     */
    record Effort(
            long rows, long hypotheses, boolean stoppedEarly, SearchedColumns columns, List<String> targetNotes) {}

    /** Where the rules' SQL goes: below the table, into a document, or both. */
    record SqlOutput(Sql writer, boolean isPrinted, boolean isDocument) {}

    RulesFindings asStored(String name) {
        return new RulesFindings(
                answers,
                settings,
                checks,
                effort,
                table,
                where,
                observations,
                details,
                isJoined,
                sql,
                searchTree,
                name);
    }
}
