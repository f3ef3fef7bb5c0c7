package org.adit.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.client.AditClient;
import org.adit.protocol.api.RuleQuery;
import org.adit.protocol.api.Snapshot;
import org.adit.server.embed.EmbeddedAdit;
import org.adit.server.testing.Reading;
import org.adit.server.testing.Run;
import org.adit.server.testing.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** What users type finds what the table holds. */
class TypedNamesTest {
    @TempDir
    Path home;

    private String export(String where) {
        Run run = Run.of(home, "export", "t", "--where", where, "--columns", "ID");
        return run.status() == 0 ? run.output().lines().skip(1).collect(Collectors.joining(" ")) : run.errors();
    }

    @Test
    void letterCaseAndNormalFormMatterOnlyWhereTheyTellValuesApart() {
        String many = IntStream.range(4, 600)
                .mapToObj(id -> id + ",town" + id + ",x,x\n")
                .collect(Collectors.joining());
        Reading.ofText(home, "id,Sta\u0308dte,ab,AB\n1,Ko\u0308ln,us,y\n2,Köln,US,y\n3,Bonn,de,y\n" + many);

        assertThat(export("STÄDTE = 'KÖLN'")).isEqualTo("1 2");
        assertThat(export("\"sta\u0308dte\" in ('ko\u0308ln', 'TOWN300') or ab = 'DE'"))
                .isEqualTo("1 2 3 300");
        assertThat(export("ab = 'US'")).isEqualTo("2");
        assertThat(export("ab = 'Us'")).contains("write one of: US, us");
        assertThat(export("Ab = 'us'")).contains("did you mean");
    }

    @Test
    void datesAreCutLikeNumbersAndRulesPasteBack() {
        Reading.ofText(
                home,
                IntStream.range(0, 1000)
                        .mapToObj(day -> day + "," + LocalDate.of(2020, 1, 1).plusDays(day) + ","
                                + (day % 2 == 0 ? "inf" : "1") + "," + (day >= 700 ? "TRUE" : "FALSE") + "\n")
                        .collect(Collectors.joining("", "id,Day,far,Churn\n", "")));
        Object[] search = {
            "rules", home.resolve("t.csv"), "--target", "churn=YES", "--ignore", "ID", "--raw", "--format", "json"
        };

        JsonNode rules = Run.of(home, search).json();

        assertThat(rules.get("rows").get(0).get("rule").asString()).isEqualTo("Day >= '2021-12-01'");
        for (JsonNode rule : rules.get("rows")) {
            assertThat(export(rule.get("rule").asString()).split(" ", -1))
                    .hasSize(rule.get("cover").asInt());
        }
        assertThat(Run.of(home, "rules", "t", "--target", "far").errors()).contains("far > -inf and far < inf");
        try (TestServer server = new TestServer(home).start();
                AditClient client = server.client()) {
            client.load(home.resolve("t.csv"), "t");
            RuleQuery query = RuleQuery.target("churn=true");
            try (Snapshot remote = client.open("t")) {
                // A search on the client's side has no calendar parts to allow for.
                assertThat(EmbeddedAdit.searchRules(remote, query))
                        .isNotEmpty()
                        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("pValue")
                        .isEqualTo(client.rules("t", query));
            }
            assertThat(client.column("t", "day")
                            .select(LocalDate.of(2020, 1, 3), LocalDate.of(2020, 1, 4))
                            .count())
                    .isEqualTo(2);
        }
    }

    @Test
    void theMachinesLocaleAndZoneChangeNothing() {
        String csv = "TITLE;WHEN;price;ok\nI;5 APRIL 2024 02:30;1234,5;TRUE\nII;31 MAR 2024 02:30;INF;FALSE\n";
        Path file = Reading.write(home, "t.csv", csv.getBytes(UTF_8));
        Supplier<Run> describe =
                () -> Run.of(home, "describe", file, "--where", "title IN ('i', 'ii')", "--type", "WHEN=TIMESTAMP");
        Run expected = describe.get();
        Locale locale = Locale.getDefault();
        TimeZone zone = TimeZone.getDefault();
        try {
            TimeZone.setDefault(TimeZone.getTimeZone("Europe/Berlin"));
            for (String tag : List.of("tr-TR", "ar-EG")) {
                Locale.setDefault(Locale.forLanguageTag(tag));
                assertThat(describe.get()).isEqualTo(expected);
            }
        } finally {
            Locale.setDefault(locale);
            TimeZone.setDefault(zone);
        }
        assertThat(expected.output()).contains("2 rows", "2024-03-31T02:30:00", "1234.5");
    }
}
