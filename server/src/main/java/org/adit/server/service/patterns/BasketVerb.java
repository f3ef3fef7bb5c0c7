package org.adit.server.service.patterns;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.adit.protocol.result.Result;
import org.adit.server.mining.patterns.baskets.Constraints;
import org.adit.server.mining.patterns.baskets.Threshold;
import org.adit.server.mining.patterns.itemsets.BasketCollection;
import org.adit.server.mining.patterns.itemsets.Kind;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.report.Listing;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.Verb;
import org.adit.server.storage.TableName;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the verbs that mine itemsets share. */
abstract class BasketVerb implements Verb {
    @Mixin
    BasketSource source = new BasketSource();

    @Mixin
    ItemsetOptions options = new ItemsetOptions();

    @Mixin
    Listing listing = new Listing();

    @Option(
            names = "--as",
            paramLabel = "NAME",
            order = 16,
            description =
                    "Store the result of a stored table with its border, so that refresh can follow the table's changes.")
    private @Nullable String name;

    /** Null if itemsets are the result. */
    abstract @Nullable AssociationOptions rules();

    /** Mines without storing. {@code minCount} is 0 if there is no threshold. */
    abstract Result mine(
            BasketCollection baskets,
            int minCount,
            Constraints constraints,
            BasketSource.Opened table,
            Context context);

    @Override
    public Result run(Context context) {
        listing.check();
        Optional.ofNullable(rules()).ifPresent(AssociationOptions::check);
        options.prepare(context);
        Optional<Threshold> threshold = options.patterns.threshold();
        if (threshold.isEmpty() && (name != null || options.kind() == Kind.MAXIMAL)) {
            throw Arguments.bad((name != null ? "--as" : "--kind maximal")
                    + " needs a threshold; give --min-count N or --min-support F");
        }
        if (name != null) {
            if (source.isFile(context)) {
                throw Arguments.bad(
                        "--as keeps a result that follows a stored table; store the file first with: adit load FILE --as TABLE, or write the result with --output FILE.csv");
            }
            return new IncrementalItemsets(new TableName(name), options, rules(), context)
                    .start(source.open(context, false), listing);
        }
        BasketSource.Opened table = source.open(context, false);
        BasketCollection baskets = table.market();
        ItemTables.warnIfUnrelated(table.taxonomy(), baskets.names(), context.reporter());
        return mine(
                baskets,
                threshold.map(least -> least.countOf(baskets.size())).orElse(0),
                options.constraints(baskets.names(), context.reporter()),
                table,
                context);
    }

    @Override
    public Map<String, Object> adaptToTerminal() {
        return listing.adaptToTerminal();
    }

    @Override
    public List<String> otherSources() {
        return Stream.concat(source.otherSources().stream(), options.otherSources().stream())
                .toList();
    }

    @Override
    public Effort effort() {
        return Effort.SEARCH;
    }

    @Override
    public boolean readsFile() {
        return true;
    }
}
