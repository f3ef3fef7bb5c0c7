package org.adit.server.service.query;

/**
 * All that a user asks of a verb, as an immutable record. Each component is an {@link Option}, a {@link Positional} or
 * another record of these, which is how verbs share a group of options.
 */
public interface Query {
    /** Checks the options before any data is read. */
    default void check() {}
}
