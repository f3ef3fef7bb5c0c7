package org.adit.server.service.patterns;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.adit.protocol.Wording;
import org.adit.protocol.result.Result;

/**
 * The findings that are shown.
 *
 * @param hasMore whether there are others
 * @param subject the item that all of them have, if one was asked for
 */
record Shortlist<T>(List<T> shown, boolean hasMore, Optional<String> subject, double alpha, Listing listing) {
    static <T> Shortlist<T> of(List<T> found, int most, Optional<String> subject, double alpha, Listing listing) {
        return new Shortlist<>(
                found.subList(0, Math.min(most, found.size())), found.size() > most, subject, alpha, listing);
    }

    /**
     * Says how many there are.
     *
     * @param scope such as "9,531 baskets"
     * @param order such as "the clearest first"
     */
    void introduce(String noun, String scope, String order, Result.Builder result) {
        int size = shown.size();
        String with = subject.map(item -> " with " + item).orElse("");
        String amount = size == 0 ? "no " + noun : (hasMore ? "more than " : "") + Wording.count(size, noun);
        String ending = size < 2 || !listing.listsRows()
                ? "."
                : hasMore ? String.format(Locale.ROOT, ". These are %,d, %s:", size, order) : ", " + order + ":";
        result.headline("In " + scope + ", found " + amount + with
                        + (size <= 1 && !hasMore ? " that holds" : " that hold") + " beyond chance" + ending)
                .summary("findings", true)
                .summary("alpha", alpha)
                .summary("count", (long) size)
                .summary("has_more", hasMore);
        subject.ifPresent(item -> result.summary("about", item));
    }

    /** Says how to get what is not shown. */
    void close(String noun, Result.Builder result) {
        if (shown.isEmpty()) {
            String hint = "To list every " + noun + " without a test, give only --min-count N"
                    + (subject.isPresent() ? " and --require ITEM." : ".");
            result.footnote(hint).summary("hint", hint);
        } else if (hasMore) {
            result.footnote(
                    "See more with --findings and --top N, or with --findings --all. See one item's with --about ITEM.");
        }
    }
}
