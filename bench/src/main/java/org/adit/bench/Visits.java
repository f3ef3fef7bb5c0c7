package org.adit.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Row;

/** Two weeks of a shop's visits. In the second, the share of one channel may grow, and one country's app may convert less. */
final class Visits {
    static final List<String> COLUMNS =
            List.of("country", "app", "channel", "version", "browser", "plan", "hour", "age");

    private Visits() {}

    static Path write(Bench bench, long seed, long rows, double laterSocial, double brokenFactor) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        return bench.writeLines("visits.csv", "week," + String.join(",", COLUMNS) + ",converted", rows, () -> {
            int week = random.nextInt(2);
            int country = random.nextInt(8);
            int app = random.nextInt(3);
            int channel = random.nextDouble() < (week == 1 ? laterSocial : 0.1) ? 0 : random.nextInt(1, 5);
            double rate = (channel == 0 ? 0.02 : 0.11)
                    * (0.8 + country / 20.0)
                    * (week == 1 && country == 4 && app == 0 ? brokenFactor : 1);
            return week + ",c" + country + ",a" + app + ",h" + channel + ",v" + random.nextInt(6) + ",b"
                    + random.nextInt(5) + ",p" + random.nextInt(3) + "," + random.nextInt(24) + ","
                    + random.nextInt(18, 80) + "," + (random.nextDouble() < rate ? 1 : 0);
        });
    }

    static Request compared() {
        return Request.of("compare", "visits").with("target", "converted=1").with("before", "week = 0");
    }

    static boolean isBroken(Row finding) {
        return finding.text(0).equals("country = 'c4' and app = 'a0'");
    }
}
