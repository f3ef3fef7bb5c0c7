package org.adit.server.mining.rules;

import org.adit.protocol.condition.Cover;

/**
 * A rule of the answer, with exact figures.
 *
 * @param positives the covered rows of a class target; 0 for a mean
 * @param mean the target's rate or mean in the cover
 */
public record Finding(Cover rule, long rows, long positives, double mean, double quality) {}
