package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.protocol.result.Field;
import org.adit.protocol.result.Result;
import org.adit.server.storage.Table;

/** Times the page in a browser, from an event until the frame that shows its answer. */
final class WorkbenchSuite {
    private static final int WARM_UP = 10;
    private static final int TIMED = 41;
    private static final int CAUSES = 9;

    /** Runs an action, and waits for an element's text to change and be drawn. */
    private static final String TIMER = """
 async ([action, watched, turn]) => {
   const text = () => document.querySelector(watched)?.textContent;
   const before = text();
   const start = performance.now();
   const changed = new Promise((resolve, reject) => {
                setTimeout(() => reject(new Error(`${action} changed nothing in turn ${turn}`)), 20000);
     const observer = new MutationObserver(() => {
       if (text() && text() !== before) resolve(observer.disconnect());
     });
     observer.observe(document.body, { subtree: true, childList: true });
   });
   if (action === "drag") {
     const slider = document.querySelector("input[type=range]");
     slider.value = 3 + turn;
     slider.dispatchEvent(new Event("input"));
   } else {
     document.querySelector(action).click();
   }
   await changed;
   await new Promise(requestAnimationFrame);
   return performance.now() - start ;
 }""";

    private final Page page;
    private final String address;
    private final Result.Builder result = Result.builder()
            .field("table", Field.Style.TEXT)
            .field("action", Field.Style.TEXT)
            .field("ms", Field.Style.MEASURE);

    private WorkbenchSuite(Page page, String address) {
        this.page = page;
        this.address = address;
    }

    static Result run(Bench bench, Path browser) throws IOException, InterruptedException {
        long rows = bench.scaled(5_000_000);
        Map<Workload, String> tables = new EnumMap<>(Workload.class);
        for (Workload workload : List.of(Workload.NARROW, Workload.AGRAWAL)) {
            try (Table table = bench.load(workload, rows)) {
                tables.put(workload, table.info().name());
            }
        }
        SplittableRandom random = new SplittableRandom(1);
        bench.load(bench.writeLines(
                        "flags.csv",
                        "a,b,c,d,e,f,g,h,i",
                        2000,
                        () -> random.ints(9, 0, 2).mapToObj(flag -> "v" + flag).collect(Collectors.joining(","))))
                .close();
        try (ServerProcess server = new ServerProcess(bench);
                Playwright playwright = Playwright.create(
                        new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")))) {
            WorkbenchSuite suite = new WorkbenchSuite(
                    playwright
                            .chromium()
                            .launch(new BrowserType.LaunchOptions()
                                    .setExecutablePath(browser)
                                    .setArgs(List.of("--disable-background-networking", "--disable-component-update")))
                            .newPage(),
                    server.page);
            tables.forEach((workload, table) -> suite.zoom(workload.label(rows), table, workload));
            suite.cause(Workload.AGRAWAL.label(rows), requireNonNull(tables.get(Workload.AGRAWAL)));
            suite.manyRules();
            return suite.result
                    .footnote("A click or a drag is the median of " + TIMED
                            + ", each on a rule that the server has not seen.")
                    .build();
        }
    }

    private void zoom(String label, String table, Workload workload) {
        IntFunction<String> rule = turn -> workload == Workload.NARROW
                ? "n160 >= " + (2 + turn) + " and n250 <= 120 and t2 = 'v0'"
                : "salary >= " + (40_001 + 997 * turn) + " and age <= 59 and elevel <= 3";
        IntFunction<String> link = turn -> "#view=zoom&table=" + table + "&target="
                + URLEncoder.encode(workload.target(), UTF_8) + "&rule=" + URLEncoder.encode(rule.apply(turn), UTF_8);
        page.navigate(address + link.apply(-1));
        result.row(label, "click on a rule", median(turn -> {
            awaitRest();
            page.evaluate("href => document.querySelector('header a').href = href", link.apply(turn));
            return time("header a", "h1.rule", turn);
        }));
        awaitRest();
        result.row(label, "dragged cut", median(turn -> time("drag", "h1.rule", turn)));
    }

    /** The page knows a cause's own figures. The comparison with the other rows follows. */
    private void cause(String label, String table) {
        double[][] times = new double[2][CAUSES];
        for (int turn = 0; turn < CAUSES; turn++) {
            page.navigate(address + "#view=compare&table=" + table + "&target="
                    + URLEncoder.encode(Workload.AGRAWAL.target(), UTF_8) + "&after="
                    + URLEncoder.encode("salary >= " + (90_001 + 997 * turn), UTF_8));
            page.locator("main:not(:has(.busy, .breadcrumb)) .findings td a")
                    .first()
                    .waitFor();
            times[0][turn] = time(".findings td a", "h1.rule", turn);
            long start = System.nanoTime();
            page.getByText("Against the other rows").waitFor();
            times[1][turn] = times[0][turn] + (System.nanoTime() - start) / 1e6;
        }
        List<String> stages = List.of("click on a cause", "until it is held against the other rows");
        for (int stage = 0; stage < stages.size(); stage++) {
            result.row(
                    label,
                    stages.get(stage),
                    Arrays.stream(times[stage]).sorted().toArray()[CAUSES / 2]);
        }
    }

    private void awaitRest() {
        page.locator("main:not(:has(.busy)) td.cell").first().waitFor();
    }

    private void manyRules() {
        page.evaluate(
                "() => { window.stall = 50; new PerformanceObserver((tasks) => { stall = Math.max(stall, ...tasks.getEntries().map((task) => task.duration)); }).observe({ type: 'longtask' }); }");
        page.navigate(address + "#view=associations&table=flags&layout=table&min-support=0.0005&min-confidence=0");
        String label = page.locator(".pager span").innerText().replaceFirst(".* of ", "") + " rules";
        result.row(
                label,
                "longest stall while they arrive, or 50",
                ((Number) requireNonNull(page.evaluate("stall"))).doubleValue());
        result.row(label, "sorting by confidence", median(turn -> time("th:nth-child(5) button", "tbody", turn)));
    }

    private double time(String action, String watched, int turn) {
        return ((Number) requireNonNull(page.evaluate(TIMER, List.of(action, watched, turn)))).doubleValue();
    }

    private static double median(IntToDoubleFunction turn) {
        return IntStream.range(0, WARM_UP + TIMED)
                .mapToDouble(turn)
                .skip(WARM_UP)
                .sorted()
                .toArray()[TIMED / 2];
    }
}
