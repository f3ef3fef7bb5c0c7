package org.adit.server.service.source;

import java.util.Locale;
import org.adit.server.ingest.text.BasketGuess;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a source holds baskets. */
public final class LayoutOption {
    public enum Layout {
        BASKETS,
        LONG,
        TABLE,
        ONE_HOT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    @Option(
            names = "--layout",
            paramLabel = "FORM",
            order = 40,
            description =
                    "baskets (one a line), long (a row for each item), one-hot (a column for each item) or table. Default: guessed where it is clear.")
    private @Nullable Layout layout;

    @Nullable
    public Layout chosen() {
        return layout;
    }

    public BasketGuess.Expectation expectation(BasketGuess.Expectation usual) {
        return layout == null
                ? usual
                : layout == Layout.BASKETS
                        ? BasketGuess.Expectation.ALWAYS
                        : layout == Layout.LONG && usual != BasketGuess.Expectation.NEVER
                                ? BasketGuess.Expectation.IF_PLAIN
                                : BasketGuess.Expectation.NEVER;
    }
}
