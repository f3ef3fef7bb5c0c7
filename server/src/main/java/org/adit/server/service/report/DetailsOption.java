package org.adit.server.service.report;

import org.adit.protocol.result.Field;
import org.adit.server.service.query.Option;

/** Whether a table for people shows every figure. JSON and CSV always do. */
public record DetailsOption(
        @Option(flag = "--details", order = 36, help = "Show more columns in the table. JSON and CSV always have them.")
        boolean isWanted) {
    public Field.Style style(Field.Style shown) {
        return isWanted ? shown : Field.Style.HIDDEN;
    }
}
