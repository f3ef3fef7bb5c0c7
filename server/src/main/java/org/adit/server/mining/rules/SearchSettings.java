package org.adit.server.mining.rules;

/**
 * The controls of a search.
 *
 * @param width how many rules of a level are extended
 * @param depth the number of levels, and so the most conditions of a rule
 * @param top how many rules are returned
 * @param minCover the fewest rows that a rule may cover
 */
public record SearchSettings(Quality quality, Direction direction, int width, int depth, int top, long minCover) {}
