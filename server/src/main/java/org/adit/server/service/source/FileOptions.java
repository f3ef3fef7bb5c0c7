package org.adit.server.service.source;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.adit.protocol.AditException;
import org.adit.protocol.ErrorCode;
import org.adit.protocol.Wording;
import org.adit.protocol.api.Request;
import org.adit.server.ingest.ReadOptions;
import org.adit.server.ingest.encode.ParsedTable;
import org.adit.server.ingest.source.Database;
import org.adit.server.ingest.text.BasketGuess;
import org.adit.server.service.query.Arguments;
import org.adit.server.service.query.CanonicalForm;
import org.adit.server.service.query.Option;
import org.adit.server.service.query.QueryBinder;
import org.adit.server.service.verb.Cluster;
import org.adit.server.service.verb.Context;
import org.adit.server.service.verb.FileSource;
import org.jspecify.annotations.Nullable;

/** How to read a source that is not a stored table. */
public record FileOptions(
        @Option(
                flag = "--query",
                label = "SQL",
                order = 59,
                help =
                        "The rows to read from a source such as jdbc:postgresql://host/db?user=me or jdbc:sqlite:PATH. The password is $ADIT_DB_PASSWORD.")
        @Nullable
        String query,

        @Option(
                flag = "--sheet",
                label = "NAME",
                order = 60,
                help = "The sheet of a workbook, by name or number. Default: the first with content.")
        @Nullable
        String sheet,

        @Option(
                flag = "--separator",
                label = "CHAR",
                order = 61,
                help =
                        "What separates the cells of a file, or 'tab'. Default: the comma, semicolon, tab or bar that its first lines use.")
        @Nullable
        String separator,

        @Option(
                flag = "--quotes",
                label = "HOW",
                byDefault = "double",
                order = 61,
                help =
                        "How a quote in a cell is written: double (default), backslash as Spark does, or none if no cell is quoted.")
        ReadOptions.Quotes quotes,

        @Option(
                flag = "--encoding",
                label = "NAME",
                order = 62,
                help =
                        "The file's encoding, such as shift_jis. Default: UTF-8, UTF-16 or Windows-1252, told from its bytes.")
        @Nullable
        String encoding,

        @Option(
                flag = "--header",
                label = "yes|no",
                order = 63,
                help = "Whether the first row names the columns. Default: unless it looks like data.")
        @Nullable
        String header,

        @Option(
                flag = "--skip",
                label = "N",
                order = 64,
                help = "The lines above the table. Default: its titles and comments.")
        @Nullable
        Integer skip,

        @Option(
                flag = "--skip-last",
                label = "N",
                order = 65,
                help = "The lines below the table, such as totals. Default: its notes.")
        @Nullable
        Integer skipLast,

        @Option(
                flag = "--header-rows",
                label = "N",
                order = 63,
                help =
                        "The rows of the header, of which the first names the columns. Default: 1, or more as in a survey.")
        @Nullable
        Integer headerRows,

        @Option(
                flag = "--bad-rows",
                label = "HOW",
                byDefault = "fail",
                order = 66,
                help =
                        "For a row with too few or too many cells: fail (default), skip, or fill a short one with missing values.")
        ReadOptions.BadRows badRows,

        @Option(
                flag = "--missing",
                label = "A,B",
                order = 67,
                help =
                        "The cells that mean 'no value', beside empty ones. Default: ? anywhere, and NA, N/A, null, NaN and the like outside text.")
        List<String> missing,

        @Option(
                flag = "--also-missing",
                label = "A,B",
                order = 67,
                help = "More cells that mean 'no value', such as -999. The default ones stay.")
        List<String> alsoMissing,

        @Option(
                flag = "--decimal",
                label = "MARK",
                order = 68,
                help = "point or comma. Default: told from each column.")
        @Nullable
        String decimal,

        @Option(
                flag = "--date-format",
                label = "FORM",
                order = 69,
                help = "dmy, mdy, ymd, or a pattern such as dd.MM.yyyy. Default: told from each column.")
        @Nullable
        String dateFormat,

        @Option(
                flag = "--type",
                label = "COL=TYPE",
                order = 70,
                help =
                        "Read a column as number, text, date, timestamp, time or boolean. Takes a list; * is every other column.")
        List<String> types,

        @Option(
                flag = "--input-format",
                label = "FORM",
                order = 71,
                help =
                        "What a text file is: csv, arff, json, baskets (one a line), spmf or cspade. Default: told from its content.")
        ReadOptions.@Nullable Format format) {
    static final FileOptions NONE = QueryBinder.defaults(FileOptions.class);

    FileOptions withoutHeader() {
        return QueryBinder.with(this, "header", "no");
    }

    /** The options that say how a file is read, each as {@code --name=value}. A synopsis stores them. */
    List<String> toArguments() {
        Map<String, Object> given = CanonicalForm.options(this);
        given.remove("query");

        return given.entrySet().stream()
                .flatMap(option -> (option.getValue() instanceof List<?> list ? list : List.of(option.getValue()))
                        .stream().map(value -> "--" + option.getKey() + "=" + value))
                .toList();
    }

    /** The inverse of {@link #toArguments}. */
    static FileOptions parse(List<String> arguments) {
        Map<String, List<String>> options = new LinkedHashMap<>();
        try {
            for (String argument : arguments) {
                int equals = argument.indexOf('=');
                if (!argument.startsWith("--") || equals < 0) {
                    throw Arguments.bad("'" + Wording.shorten(argument) + "' is no option");
                }
                options.computeIfAbsent(argument.substring(2, equals), name -> new ArrayList<>())
                        .add(argument.substring(equals + 1));
            }
            return QueryBinder.bind(
                    new Request("load", List.of(), new LinkedHashMap<>(options), null), FileOptions.class);
        } catch (AditException e) {
            throw new AditException(ErrorCode.CORRUPT, "the stored reading options are damaged: " + e.getMessage(), e);
        }
    }

    boolean isDefault() {
        return query == null && ReadOptionsParser.parse(this).equals(ReadOptions.DETECT);
    }

    Cluster.Pending readOn(Cluster cluster, List<String> names, BasketGuess.Expectation expectation, Context context) {
        if (query != null
                || names.stream()
                        .anyMatch(name -> Database.isAddress(name) || name.equals(FileSource.STANDARD_INPUT))) {
            throw Arguments.bad(
                    "a cluster reads files, and neither a database nor standard input; name a path that its machines share");
        }
        return cluster.read(names, ReadOptionsParser.parse(this), expectation, context);
    }

    /** Parses rows that are added to a table, which may be none. Baskets are numbered from the one after {@code lastBasket}. */
    public ParsedTable readMore(
            List<String> names, BasketGuess.Expectation expectation, long lastBasket, Context context) {
        return SourceFiles.parse(names, this, context, context.data().root(), reader -> {
            reader.expectBaskets(expectation, lastBasket);
            reader.allowNoRows();
        });
    }

    /**
     * Parses files, folders, standard input for {@code -}, or a database, keeping the cells in the folder.
     *
     * @param expectation how readily lines of text are taken for baskets
     */
    public ParsedTable read(List<String> names, BasketGuess.Expectation expectation, Context context, Path folder) {
        return SourceFiles.parse(names, this, context, folder, reader -> reader.expectBaskets(expectation, 0));
    }
}
