package org.adit.server.service.tables;

import org.adit.server.generate.Generator;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.Positional;
import org.adit.server.service.query.Query;

/** The arguments and options of {@code generate}. */
record GenerateQuery(
        @Positional(
                label = "KIND",
                help =
                        "insurance: drivers and their accidents. agrawal: nine attributes and a class that depends on age and salary. purchases: what customers buy on each day. customers, orders, homes, traffic, experiment and till: the tables of the recipes.")
        Generator kind,

        @Option(
                flag = "--rows",
                label = "N",
                byDefault = "25000",
                order = 1,
                help = "The number of rows. Default: 25000.")
        long rows,

        @Option(
                flag = "--seed",
                label = "S",
                byDefault = "1",
                order = 2,
                help = "The same seed gives the same rows. Default: 1.")
        long seed)
        implements Query {}
