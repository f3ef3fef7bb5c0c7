package org.adit.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import org.adit.protocol.api.Adit;
import org.adit.protocol.api.Request;
import org.adit.protocol.result.Result;

/** How often each kind of question gets a finding from tables in which nothing depends on the searched columns. */
final class NoiseTables {
    private static final int TABLES = 400;
    private static final int ROWS = 5_000;
    private static final List<String> SEARCHED = List.of("region", "age", "plan", "tenure", "usage", "kind", "day");

    /** Each is a verb and its options. The amounts are log-normal, and {@code loyal} and {@code worth} are those of the customer. */
    private static final List<String> QUESTIONS = List.of(
            "rules target y=1",
            "rules target cost",
            "rules target sum(cost)/sum(amount)",
            "rules target sum(clicks)/sum(views)",
            "rules target p95(cost)",
            "rules target corr(cost,amount)",
            "rules target y=1 weight amount",
            "rules target loyal=1 unit customer",
            "rules target worth unit customer",
            "compare target y=1 before arm=0",
            "compare target cost before arm=0",
            "compare target sum(cost) before arm=0",
            "compare target sum(cost)/sum(amount) before arm=0",
            "compare target sum(clicks)/sum(views) before arm=0",
            "compare target p95(cost) before arm=0",
            "compare target y=1 control arm=0",
            "compare target cost control arm=0");

    private NoiseTables() {}

    static void measure(Bench bench, Adit adit, Result.Builder result) throws IOException {
        int tables = (int) bench.scaled(TABLES);
        int[] fooled = new int[QUESTIONS.size()];
        for (int seed = 0; seed < tables; seed++) {
            adit.load(write(bench, seed), "noise");
            for (int question = 0; question < fooled.length; question++) {
                fooled[question] += adit.run(request(QUESTIONS.get(question)))
                                .rows()
                                .iterator()
                                .hasNext()
                        ? 1
                        : 0;
            }
        }
        for (int question = 0; question < fooled.length; question++) {
            result.row(
                    "noise: " + QUESTIONS.get(question), "tables with any finding", (double) fooled[question] / tables);
        }
    }

    private static Request request(String question) {
        List<String> words = List.of(question.split(" "));
        Request request = Request.of(words.getFirst(), "noise").with("columns", SEARCHED);
        for (int at = 1; at < words.size(); at += 2) {
            request = request.with(words.get(at), words.get(at + 1));
        }
        return request;
    }

    /** A customer has about eight rows, and keeps a region, an age and a plan in all of them. Click rates differ from row to row. */
    private static Path write(Bench bench, int seed) throws IOException {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> customers = new ArrayList<>();
        while (customers.size() < ROWS) {
            String customer = customers.size() + ",r" + random.nextInt(5) + "," + random.nextInt(20, 80) + ",p"
                    + random.nextInt(3) + "," + (random.nextInt(5) == 0 ? 1 : 0) + "," + skewed(random);
            customers.addAll(Collections.nCopies(1 + (int) (7 * random.nextExponential()), customer));
        }
        Iterator<String> rows = customers.iterator();
        return bench.writeLines(
                "noise.csv",
                "customer,region,age,plan,loyal,worth,tenure,usage,kind,day,arm,y,cost,amount,views,clicks",
                ROWS,
                () -> {
                    int views = 1 + (int) skewed(random);
                    double rate = random.nextDouble(0.2);
                    return rows.next() + "," + random.nextInt(60) + "," + random.nextInt(10_000_000) + ",k"
                            + random.nextInt(12) + "," + LocalDate.ofYearDay(2025, random.nextInt(1, 366)) + ","
                            + random.nextInt(2) + "," + (random.nextInt(10) == 0 ? 1 : 0) + "," + skewed(random) + ","
                            + skewed(random) + "," + views + ","
                            + random.doubles(views).filter(draw -> draw < rate).count();
                });
    }

    private static double skewed(SplittableRandom random) {
        return Math.round(5_000 * Math.exp(random.nextGaussian())) / 100.0;
    }
}
