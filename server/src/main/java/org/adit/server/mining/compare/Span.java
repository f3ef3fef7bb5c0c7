package org.adit.server.mining.compare;

import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.condition.Condition;
import org.adit.protocol.condition.Cover;

/**
 * The part of the later period in which a cause was at work.
 *
 * @param since met by the rows from its start on, if that was inside the period
 * @param until met by the rows up to its end, if that was
 */
public record Span(Optional<Condition> since, Optional<Condition> until) {
    static final Span WHOLE = new Span(Optional.empty(), Optional.empty());

    public boolean isWhole() {
        return since.isEmpty() && until.isEmpty();
    }

    Cover rows() {
        return Cover.allOf(Stream.concat(since.stream(), until.stream()).toList());
    }
}
