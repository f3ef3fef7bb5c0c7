package org.adit.server.generate;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.NoSuchElementException;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A kind of synthetic table. The same seed gives the same rows, and a larger table starts with the smaller one. */
public enum Generator {
    /** The car insurance example of Holsheimer and Kersten, with risky groups like those that their tool found. */
    INSURANCE("age", "gender", "town", "carprice", "category", "accident") {
        private static final List<String> TOWNS = List.of("boston", "chicago", "denver", "detroit", "miami", "seattle");
        private static final List<Integer> PRICES = List.of(
                7_995, 9_999, 12_500, 14_999, 17_500, 19_995, 24_999, 29_999, 34_995, 39_999, 49_995, 59_999, 79_995,
                99_999);

        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return () -> row(random);
        }

        private static List<Object> row(SplittableRandom random) {
            int age = random.nextInt(18, 65);
            boolean male = random.nextBoolean();
            String town = TOWNS.get(random.nextInt(TOWNS.size()));
            int price = PRICES.get(random.nextInt(PRICES.size()));
            boolean lease = random.nextInt(10) < 3;
            double risk = 0.46;
            risk += age <= 21 && male ? 0.18 : 0;
            risk += lease && town.equals("detroit") ? 0.18 : 0;
            risk += age >= 58 && price >= 59_999 ? 0.22 : 0;
            return List.of(
                    age,
                    male ? "m" : "f",
                    town,
                    price,
                    lease ? "lease" : "nolease",
                    random.nextDouble() < risk ? "yes" : "no");
        }
    },
    /** The nine attributes of Agrawal, Imielinski and Swami, classed by their function 2, as the MIND paper gives them. */
    AGRAWAL("salary", "commission", "age", "elevel", "car", "zipcode", "hvalue", "hyears", "loan", "class") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return () -> row(random);
        }

        private static List<Object> row(SplittableRandom random) {
            int salary = random.nextInt(20_000, 150_001);
            int commission = salary >= 75_000 ? 0 : random.nextInt(10_000, 75_001);
            int age = random.nextInt(20, 81);
            int zipcode = random.nextInt(10);
            int lowestSalary = age < 40 ? 50_000 : age < 60 ? 75_000 : 25_000;
            return List.of(
                    salary,
                    commission,
                    age,
                    random.nextInt(5),
                    random.nextInt(1, 21),
                    zipcode,
                    random.nextInt(zipcode * 50_000, zipcode * 150_000 + 1),
                    random.nextInt(1, 31),
                    random.nextInt(500_001),
                    salary >= lowestSalary && salary <= lowestSalary + 50_000 ? "A" : "B");
        }
    },

    /** What customers buy on their visits to a shop, an item a row. */
    PURCHASES("customer", "day", "item") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return new Shoppers(random);
        }
    },

    CUSTOMERS("customer_id", "segment", "region", "age", "purchases", "responded", "voucher", "churned", "predicted") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return new Business(random)::customer;
        }
    },

    ORDERS("customer_id", "day", "channel", "items", "amount", "cost", "returned") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return new Business(random)::order;
        }
    },

    HOMES("district", "area", "rooms", "built", "price") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return new Business(random)::home;
        }
    },

    TRAFFIC("day", "country", "platform", "channel", "visits", "orders") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return new Business(random)::traffic;
        }
    },

    TILL("receipt", "date", "time", "product", "quantity", "price") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return new Till(random);
        }
    },

    EXPERIMENT("variant", "device", "plan", "country", "tenure", "converted") {
        @Override
        Supplier<List<Object>> rowsFrom(SplittableRandom random) {
            return new Business(random)::trial;
        }
    };

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> columns;

    Generator(String... columns) {
        this.columns = List.of(columns);
    }

    abstract Supplier<List<Object>> rowsFrom(SplittableRandom random);

    public List<String> columns() {
        return columns;
    }

    /** The rows, made as they are read. The listener hears how many have been made. */
    public Iterable<List<@Nullable Object>> rows(long count, long seed, LongConsumer listener) {
        return () -> new Iterator<>() {
            private final Supplier<List<Object>> source = rowsFrom(new SplittableRandom(seed));
            private long made;

            @Override
            public boolean hasNext() {
                return made < count;
            }

            @Override
            public List<@Nullable Object> next() {
                if (made++ >= count) {
                    throw new NoSuchElementException();
                }
                listener.accept(made);
                return Collections.<@Nullable Object>unmodifiableList(source.get());
            }
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
