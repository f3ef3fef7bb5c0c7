package org.adit.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStreamWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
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
        RULES,
        METRICS,
        COMPARE,
        FINDINGS,
        LOAD,
        SERVER,
        COMBI,
        TREE,
        BASKETS,
        SHOPS,
        SYNOPSIS,
        WORKBENCH,
        COLD,
        SCALING,
        EXTREMES,
        PAPER,
        MEMORY,
        KERNELS,
        PARSER
    }

    @Parameters(
            paramLabel = "SUITE",
            description =
                    "rules, metrics, compare, findings, load, server, combi, tree, baskets, shops, synopsis, workbench, cold, scaling, extremes, paper, memory, kernels or parser.")
    private Suite suite = Suite.RULES;

    @Option(names = "--format", description = "table (default), csv or json.")
    private Format format = Format.TABLE;

    @Option(names = "--threads", description = "For both sides. Default: one for each core.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(names = "--scale", description = "Multiplies the rows of every workload. Default: 1.")
    private double scale = 1;

    @Option(names = "--verbose", description = "Show the time of each set-up that is tried on standard error.")
    private boolean verbose;

    @Option(
            names = "--skip",
            split = ",",
            paramLabel = "PEER",
            description = "For tree: leave out some of ${COMPLETION-CANDIDATES}.")
    private Set<TreeSuite.Peer> skipped = EnumSet.noneOf(TreeSuite.Peer.class);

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

    @Option(names = "--full", description = "For baskets: also time Smile, the k-way join and refresh, which are slow.")
    private boolean isFull;

    @Option(
            names = "--census",
            paramLabel = "FILE",
            description = "For synopsis and cold: the UCI Adult table. Default: ../shared/data/tables/adult.csv.")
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
        try (Bench bench = new Bench(threads, scale, verbose)) {
            Result result = switch (suite) {
                case RULES -> RulesSuite.run(bench);
                case METRICS -> MetricsSuite.run(bench);
                case COMPARE -> CompareSuite.run(bench);
                case FINDINGS -> FindingsSuite.run(bench);
                case LOAD -> LoadSuite.run(bench);
                case SERVER -> ServerSuite.run(bench);
                case COMBI -> CombiSuite.run(bench);
                case TREE -> new TreeSuite(bench, skipped).run();
                case BASKETS -> new BasketsSuite(bench, fimi, natives, isFull).run();
                case SHOPS -> ShopsSuite.run(bench, fimi);
                case SYNOPSIS -> SynopsisSuite.run(bench, census);
                case WORKBENCH -> WorkbenchSuite.run(bench, browser);
                case COLD -> ColdSuite.run(bench, census);
                case SCALING -> ScalingSuite.run(bench);
                case EXTREMES -> ExtremesSuite.run(bench);
                case PAPER -> PaperSuite.run(bench);
                case MEMORY -> MemorySuite.run(bench);
                case KERNELS -> KernelSuite.run();
                case PARSER -> ParserSuite.run(bench);
            };
            format.write(result, new OutputStreamWriter(System.out, UTF_8));
        }
        return 0;
    }
}
