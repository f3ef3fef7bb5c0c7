package org.adit.server.mining.rules.validation;

/**
 * How far a search is to be trusted, and on how many rows.
 *
 * @param raw whether to keep the plain best rules, whatever a check says
 * @param alpha the chance of any finding where there is none
 * @param searches the classes and directions that share it
 * @param holdout the share of the rows that the search never sees, or 0
 * @param sample the share of the others that it looks for rules in
 */
public record Checks(boolean raw, double alpha, int searches, double holdout, double sample, int permutations) {
    public static final Checks RAW = new Checks(true, 0.05, 1, 0, 1, 0);
    public static final Checks USUAL = new Checks(false, 0.05, 1, 0, 1, 0);
}
