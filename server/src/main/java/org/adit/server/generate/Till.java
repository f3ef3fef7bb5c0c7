package org.adit.server.generate;

import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * The lines of a café's till log. Toast goes with coffee, jam with scones, soup sells at midday and pancakes at weekends.
 * Everything else is bought independently.
 */
final class Till implements Supplier<List<Object>> {
    private static final List<String> PRODUCTS = List.of(
            "coffee",
            "bread",
            "tea",
            "cake",
            "sandwich",
            "juice",
            "cookie",
            "scone",
            "toast",
            "soup",
            "pancakes",
            "jam",
            "salad");
    private static final int RECEIPTS_PER_DAY = 120;
    private static final int OPEN_MINUTES = 600;
    private static final LocalDateTime FIRST_OPENING = LocalDateTime.of(2025, 1, 6, 8, 0);

    private final SplittableRandom random;
    private final Queue<List<Object>> lines = new ArrayDeque<>();
    private long receipts;

    Till(SplittableRandom random) {
        this.random = random;
    }

    @Override
    public List<Object> get() {
        while (lines.isEmpty()) {
            addReceipt();
        }
        return lines.remove();
    }

    private void addReceipt() {
        LocalDateTime time = FIRST_OPENING
                .plusDays(receipts / RECEIPTS_PER_DAY)
                .plusMinutes(receipts % RECEIPTS_PER_DAY * OPEN_MINUTES / RECEIPTS_PER_DAY);
        receipts++;
        Set<String> bought = new LinkedHashSet<>();
        for (int rank = 0; rank < PRODUCTS.size(); rank++) {
            buy(bought, PRODUCTS.get(rank), 0.8 / (rank + 2));
        }
        buy(bought, "coffee", bought.contains("toast") ? 0.6 : 0);
        buy(bought, "jam", bought.contains("scone") ? 0.35 : 0);
        buy(bought, "soup", time.getHour() >= 11 && time.getHour() < 14 ? 0.12 : 0);
        buy(bought, "pancakes", time.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) > 0 ? 0.1 : 0);
        for (String product : bought) {
            lines.add(List.of(
                    100_000 + receipts,
                    time.toLocalDate().toString(),
                    time.toLocalTime().toString(),
                    product,
                    random.nextInt(8) == 0 ? 2 : 1,
                    2 + product.length() / 2.0));
        }
    }

    private void buy(Set<String> bought, String product, double chance) {
        if (random.nextDouble() < chance) {
            bought.add(product);
        }
    }
}
