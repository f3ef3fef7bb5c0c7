package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import org.adit.protocol.result.Result;
import org.adit.server.present.Format;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "bench/run", description = "Measures Adit side by side with a peer or a baseline.")
public final class BenchMain implements Callable<Integer> {
    enum Suite {
        COMMANDS,
        SERVED,
        RULES,
        METRICS,
        COMPARE,
        COMBI,
        TREE,
        BASKETS,
        SHOPS,
        LOAD,
        SERVER,
        SCALING,
        MEMORY,
        BILLION,
        FINDINGS,
        SYNOPSIS,
        WORKBENCH,
        EXTREMES,
        PAPER,
        KERNELS,
        PARSER;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    @Parameters(paramLabel = "SUITE", description = "Some of ${COMPLETION-CANDIDATES}. Default: those up to shops.")
    private List<Suite> suites = List.copyOf(EnumSet.range(Suite.COMMANDS, Suite.SHOPS));

    @Option(names = "--format", description = "table (default), csv or json.")
    private Format format = Format.TABLE;

    @Option(names = "--threads", description = "For both sides. Default: one for each core.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--scale", description = "Multiplies the rows of every workload. Default: 1.")
    private double scale = 1;

    @Option(names = "--verbose", description = "Show the time of each set-up that is tried on standard error.")
    private boolean verbose;

    @Option(
            names = "--slow-peers",
            description =
                    "Add what takes minutes: Weka and XGBoost's exact method to tree, and Smile, the k-way join and refresh to baskets.")
    private boolean slowPeers;

    @Option(
            names = "--duckdb",
            paramLabel = "FILE",
            description = "For commands: DuckDB's command line. Default: duckdb.")
    private String duckdb = "duckdb";

    @Option(
            names = "--python",
            paramLabel = "FILE",
            description = "For served: a Python with xgboost and pandas. Default: python3.")
    private String python = "python3";

    @Option(
            names = "--fimi",
            paramLabel = "DIR",
            description =
                    "For baskets and shops: the folder with chess.dat, mushroom.dat, retail.dat and T10I4D100K.dat. Default: ../shared/data/baskets.")
    private Path fimi = Path.of("../shared/data/baskets");

    @Option(
            names = "--native",
            paramLabel = "FILE",
            description =
                    "For baskets: Borgelt's eclat or fpgrowth, or LCM if its name has lcm. May be repeated; the fastest counts.")
    private List<Path> natives = new ArrayList<>();

    @Option(
            names = "--census",
            paramLabel = "FILE",
            description =
                    "For commands, served and synopsis: the UCI Adult table. Default: ../shared/data/tables/adult.csv.")
    private Path census = Path.of("../shared/data/tables/adult.csv");

    @Option(
            names = "--browser",
            paramLabel = "FILE",
            description = "For workbench: a Chromium. Default: /usr/bin/chromium.")
    private Path browser = Path.of("/usr/bin/chromium");

    @SuppressWarnings("UnusedVariable") // picocli reads it.
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    private boolean help;

    public static void main(String[] arguments) {
        System.exit(commandLine(new BenchMain()).execute(arguments));
    }

    /** A disagreement is reported in one line, and any other failure with its stack trace. Both exit with 1. */
    static CommandLine commandLine(Callable<Integer> suites) {
        return new CommandLine(suites)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof Disagreement)) {
                        throw failure;
                    }
                    command.getErr().println(command.getCommandName() + ": " + failure.getMessage());
                    return 1;
                });
    }

    @Override
    public Integer call() throws Exception {
        for (Suite suite : suites) {
            try (Bench bench = new Bench(threads, scale, verbose)) {
                format.write(run(suite, bench), new OutputStreamWriter(System.out, UTF_8));
            }
        }
        return 0;
    }

    private Result run(Suite suite, Bench bench) throws Exception {
        return switch (suite) {
            case COMMANDS -> new CommandsSuite(bench, duckdb).run(census);
            case SERVED -> new ServedSuite(bench).run(census, python);
            case BILLION -> BillionSuite.run(bench);
            case RULES -> RulesSuite.run(bench);
            case METRICS -> MetricsSuite.run(bench);
            case COMPARE -> CompareSuite.run(bench);
            case FINDINGS -> FindingsSuite.run(bench);
            case LOAD -> LoadSuite.run(bench);
            case SERVER -> ServerSuite.run(bench);
            case COMBI -> CombiSuite.run(bench);
            case TREE ->
                new TreeSuite(
                                bench,
                                slowPeers ? Set.of() : EnumSet.of(TreeSuite.Peer.WEKA, TreeSuite.Peer.XGBOOST_EXACT))
                        .run();
            case BASKETS -> new BasketsSuite(bench, fimi, natives, slowPeers).run();
            case SHOPS -> ShopsSuite.run(bench, fimi);
            case SYNOPSIS -> SynopsisSuite.run(bench, census);
            case WORKBENCH -> WorkbenchSuite.run(bench, browser);
            case SCALING -> ScalingSuite.run(bench);
            case EXTREMES -> ExtremesSuite.run(bench);
            case PAPER -> PaperSuite.run(bench);
            case MEMORY -> MemorySuite.run(bench);
            case KERNELS -> KernelSuite.run();
            case PARSER -> ParserSuite.run(bench);
        };
    }
}
