package org.adit.server.generate;

import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.adit.protocol.Value;

/** Gives one customer's purchases after another's. Some items go together, and some follow others a visit later. */
final class Shoppers implements Supplier<List<Object>> {
    private static final List<String> ITEMS = List.of(
            "milk",
            "bread",
            "apples",
            "pasta",
            "coffee",
            "beer",
            "yogurt",
            "cheese",
            "bananas",
            "butter",
            "tea",
            "crisps",
            "wine",
            "tomato sauce",
            "jam",
            "grill",
            "charcoal");
    private static final Map<String, String> COMPANIONS =
            Map.of("pasta", "tomato sauce", "beer", "crisps", "bread", "butter", "wine", "cheese");
    private static final Map<String, String> SUCCESSORS = Map.of("grill", "charcoal");
    private static final LocalDate OPENING = LocalDate.of(2025, 1, 1);

    private final SplittableRandom random;
    private final Deque<List<Object>> pending = new ArrayDeque<>();
    private int customer;

    Shoppers(SplittableRandom random) {
        this.random = random;
    }

    @Override
    public List<Object> get() {
        if (pending.isEmpty()) {
            customer++;
            LocalDate day = OPENING.plusDays(random.nextInt(90));
            Set<String> basket = Set.of();
            for (int visits = random.nextInt(1, 7); visits > 0; visits--) {
                day = day.plusDays(random.nextInt(1, 22));
                basket = basketAfter(basket);
                for (String item : basket) {
                    pending.add(List.of(customer, Value.of(day), item));
                }
            }
        }
        return pending.remove();
    }

    private Set<String> basketAfter(Set<String> before) {
        Set<String> basket = new TreeSet<>();
        for (int picks = random.nextInt(1, 5); picks > 0; picks--) {
            basket.add(ITEMS.get((int) (ITEMS.size() * Math.pow(random.nextDouble(), 1.5))));
        }
        addSome(List.copyOf(basket), COMPANIONS, basket);
        addSome(List.copyOf(before), SUCCESSORS, basket);
        return basket;
    }

    private void addSome(List<String> causes, Map<String, String> effects, Set<String> basket) {
        for (String cause : causes) {
            String effect = effects.get(cause);
            if (effect != null && random.nextInt(10) < 6) {
                basket.add(effect);
            }
        }
    }
}
