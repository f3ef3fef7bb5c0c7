package org.adit.server.generate;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The tables of a made-up company, each with a few planted effects for the recipes of the manual. */
final class Business {
    private static final int FIRST_CUSTOMER = 1001;
    private static final int ORDERING_CUSTOMERS = 2000;
    private static final List<String> COUNTRIES = List.of("BR", "DE", "FR", "GB", "IN", "US");
    private static final List<String> PLATFORMS = List.of("android", "ios", "web");
    private static final List<String> CHANNELS = List.of("email", "organic", "search", "social");
    private static final LocalDate FIRST_DAY = LocalDate.of(2025, 3, 3);

    private final SplittableRandom random;
    private int made;

    Business(SplittableRandom random) {
        this.random = random;
    }

    private String pick(List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private int chance(double share) {
        return random.nextDouble() < share ? 1 : 0;
    }

    private double skewed(double median, double spread) {
        return median * StrictMath.exp(spread * random.nextGaussian());
    }

    private static double cents(double amount) {
        return Math.round(100 * amount) / 100.0;
    }

    /** Only responders get the voucher, so it is a leak. The model of churn is poor for young small businesses. */
    List<Object> customer() {
        String segment = pick(List.of("consumer", "enterprise", "smb"));
        String region = pick(List.of("east", "north", "south", "west"));
        int age = random.nextInt(18, 80);
        int purchases = (int) skewed(4, 0.8);
        int responded = chance(purchases >= 10 ? 0.35 : region.equals("north") && age >= 60 ? 0.3 : 0.05);
        int churned = chance(region.equals("east") ? 0.4 : 0.15);
        return List.of(
                FIRST_CUSTOMER + made++,
                segment,
                region,
                age,
                purchases,
                responded,
                responded == 1 ? "sent" : "none",
                churned,
                churned ^ chance(segment.equals("smb") && age <= 35 ? 0.35 : 0.1));
    }

    /** More is returned from weekends, and large orders by phone cost more. */
    List<Object> order() {
        LocalDate day = FIRST_DAY.plusDays(random.nextInt(300));
        String channel = pick(List.of("app", "phone", "web"));
        int items = random.nextInt(1, 13);
        double amount = cents(skewed(15.0 * items, 0.4));
        double cost = cents(amount * random.nextDouble(0.5, 0.7) * (channel.equals("phone") && items >= 8 ? 1.3 : 1));
        return List.of(
                FIRST_CUSTOMER + random.nextInt(ORDERING_CUSTOMERS),
                day.toString(),
                channel,
                items,
                amount,
                cost,
                chance(day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0 ? 0.2 : 0.08));
    }

    List<Object> home() {
        String district = pick(List.of("centre", "harbour", "hills", "suburb"));
        int area = (int) skewed(90, 0.35);
        int built = random.nextInt(1900, 2025);
        double perMetre =
                (district.equals("centre") ? 5200 : 3400) * (district.equals("harbour") && built >= 2005 ? 1.6 : 1);
        return List.of(
                district,
                area,
                Math.max(1, area / 30 + random.nextInt(-1, 2)),
                built,
                1000 * Math.round(skewed(perMetre * area, 0.12) / 1000));
    }

    /** A row counts one day's visits of a kind. From the eighth day on, there is more social traffic, and one country's app is broken. */
    List<Object> traffic() {
        int cell = made++;
        int channel = cell % CHANNELS.size();
        String platform = PLATFORMS.get(cell / CHANNELS.size() % PLATFORMS.size());
        int country = cell / CHANNELS.size() / PLATFORMS.size() % COUNTRIES.size();
        int day = cell / CHANNELS.size() / PLATFORMS.size() / COUNTRIES.size();
        boolean isLater = day >= 7;
        int visits = (int) skewed(List.of(150, 400, 250, isLater ? 300 : 100).get(channel), 0.1);
        double rate = List.of(0.18, 0.12, 0.11, 0.02).get(channel)
                * List.of(0.7, 1.1, 1.0, 1.1, 0.5, 1.2).get(country)
                * (isLater && COUNTRIES.get(country).equals("DE") && platform.equals("android") ? 0.3 : 1);
        return List.of(
                FIRST_DAY.plusDays(day).toString(),
                COUNTRIES.get(country),
                platform,
                CHANNELS.get(channel),
                visits,
                IntStream.range(0, visits).map(visit -> chance(rate)).sum());
    }

    /** Variant b helps a little everywhere, helps new mobile users more, and hurts paying desktop users. */
    List<Object> trial() {
        String variant = pick(List.of("a", "b"));
        String device = pick(List.of("desktop", "mobile", "mobile", "tablet"));
        String plan = chance(0.25) == 1 ? "pro" : "free";
        int tenure = random.nextInt(1000);
        double effect = 0.02
                + (device.equals("mobile") && tenure < 200 ? 0.1 : 0)
                - (device.equals("desktop") && plan.equals("pro") ? 0.15 : 0);
        return List.of(
                variant,
                device,
                plan,
                pick(COUNTRIES),
                tenure,
                chance((plan.equals("pro") ? 0.3 : 0.08) + (variant.equals("b") ? effect : 0)));
    }
}
