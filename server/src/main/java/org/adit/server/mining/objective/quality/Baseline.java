package org.adit.server.mining.objective.quality;

/**
 * The rows that a rule is compared with.
 *
 * @param sum the rows times their overall value; for a rate, those that meet its condition
 * @param deviation the standard deviation of one row
 */
public record Baseline(long rows, double sum, double deviation) {}
