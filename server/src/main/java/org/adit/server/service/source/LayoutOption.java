package org.adit.server.service.source;

import java.util.Locale;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.query.Option;
import org.jspecify.annotations.Nullable;

/** How a source holds baskets. */
public record LayoutOption(
        @Option(
                flag = "--layout",
                label = "FORM",
                order = 40,
                help =
                        "baskets (one a line), long (a row for each item), one-hot (a column for each item) or table. Default: guessed where it is clear.")
        @Nullable
        Layout layout) {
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
