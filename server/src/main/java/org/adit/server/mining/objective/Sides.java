package org.adit.server.mining.objective;

/** How many independent observations a group and the rows around it are worth. */
public record Sides(double inside, double outside) {}
