package org.adit.server.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.adit.server.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Baskets and sequences in the layouts that shops export. */
class ShopFilesTest extends BasketCommands {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "order,items\n1,\"tea,jam\"\n2,\"jam, tea,oat\"\n3,tea\n",
                "id,town,products\n1,x,tea;jam\n2,y,jam;tea;oat\n3,x,tea\n",
                "user,bought\na,tea|jam\nb,jam|tea|oat\nc,tea\n",
                "order,items\n1,\"['tea', 'jam']\"\n2,\"['jam', 'tea', 'oat']\"\n3,['tea']\n",
                "order,items\n1,\"{tea,jam}\"\n2,\"{jam,tea,oat}\"\n3,{tea}\n",
                "{\"items\": [\"tea\", \"jam\"]}\n{\"items\": [\"jam\", \"tea\", null, \"oat\"]}\n{\"items\": [\"tea\"]}\n",
                "receipt,tea,jam,oat\n7,2,1,\n8,1,3,1\n9,5,0,0\n",
                "order,product\n1,\"('tea', 'jam')\"\n2,\"('jam', 'tea', 'oat')\"\n3,\"('tea',)\"\n",
                "Date,Transaction ID,Description,Location\n2025-01-01,a,\"2 x tea, jam\",x\n2025-01-01,b,\"jam, 3 x tea\",x\n2025-01-02,c,tea,x\n",
                "order_id,Item 1,Item 2,Item 3\n1,tea,jam,\n2,jam,tea,oat\n3,tea,,\n",
                "Name,Email,Total,Lineitem name,Id,Receipt Number\n#1,a@x.org,3,tea,71,\n#1,a@x.org,,jam,,\n#2,a@x.org,4,tea,72,\n#2,a@x.org,,jam,,\n#3,b@x.org,1,tea,73,\n",
                "order_id,product,qty,price,cashier,transaction_id\n1,tea,1,2,a,1\n1,jam,1,2,a,2\n2,tea,1,2,a,3\n2,jam,1,2,a,4\n3,tea,1,2,a,5\n",
                "receipt,date,tea,jam,oat\n7,2025-01-01,2,1,\n8,2025-01-01,1,3,1\n9,2025-01-02,5,0,0\n",
                "Date,Time,Customer,Product,Price,Shop\n2025-01-01,09:00,a,tea,1,x\n2025-01-01,09:00,a,jam,1,x\n2025-01-01,15:30,a,tea,1,x\n2025-01-02,09:00,b,tea,1,x\n2025-01-02,09:00,b,jam,1,x\n",
                "Row Labels,tea,jam,oat,a,b,c,d,e,Grand Total\nr7,2,1,,,,,,,3\nr8,1,3,1,,,,,,5\nr9,6,,,,,,,,6\nGrand Total,9,4,1,,,,,,14\n",
                "InvoiceNo,StockCode,Description,Quantity,UnitPrice,Country\n1,85,tea,1,2.5,UK\n1,86,jam,1,3,UK\n2,86,jam,2,3,FR\n2,85,tea,1,2.5,FR\n2,87,oat,1,1,FR\nC3,85,tea,1,2.5,UK\n"
            })
    void aLayoutGivesTheSameBaskets(String content) {
        Path file = write("shop.txt", content);
        List<String> expected = List.of("{tea} 3", "{jam} 2", "{jam, tea} 2");

        assertThat(sets(file, "--min-count", 2)).isEqualTo(expected);
        assertThat(summary("itemsets", file).get("baskets").asInt()).isEqualTo(3);
    }

    @Test
    void storedListsAndContextAreRefreshed() {
        json("load", write("old.csv", "id,town,products\n1,x,tea;jam\n2,y,jam;tea;oat\n3,x,tea\n"), "--as", "t");
        json("itemsets", "t", "--context", "town", "--min-count", 2, "--as", "sets");
        json("append", write("new.csv", "id,town,products\n4,y,oat;jam\n"), "--to", "t");

        assertThat(json("refresh", "sets").get("rows"))
                .isEqualTo(json("itemsets", "t", "--context", "town", "--min-count", 2)
                        .get("rows"))
                .anyMatch(set -> set.get("items").toString().equals("[\"jam\",\"oat\",\"town=y\"]"));
    }

    @Test
    void aNameWithACommaIsNoList() {
        Path file = write("shop.csv", "order,items\n1,\"salt, coarse\"\n1,\"oil, olive\"\n2,\"salt, coarse\"\n");

        assertThat(sets(file, "--min-count", 2)).containsExactly("{'salt, coarse'} 2");
        assertThat(sets(file, "--min-count", 2, "--split", ",", "--max-length", 1))
                .containsExactly("{coarse} 2", "{salt} 2");
    }

    @Test
    void aTillExportSaysWhatWasTakenAndWarnsOfReturns() {
        Path file = write(
                "till.csv",
                "Bon,Datum,Artikel,Menge,Preis,Filiale\n1,2025-01-01,tea,1,2,a\n1,2025-01-01,jam,1,3,a\n2,2025-01-02,tea,-1,2,b\n");

        assertThat(Run.of(home, "associations", file).errors())
                .contains("one Bon as a basket, and Artikel as its items", "Menge is 0 or less in 1 row");
    }

    @Test
    void receiptNumbersThatStartAgainEachDayArePointedOut() {
        Path file = write(
                "till.csv", "receipt,date,item\n1,2025-01-01,a\n2,2025-01-01,b\n1,2025-01-02,c\n2,2025-01-02,a\n");

        assertThat(Run.of(home, "itemsets", file).errors()).contains("give --id receipt --time date");
        assertThat(summary("itemsets", file, "--id", "receipt", "--time", "date")
                        .get("baskets")
                        .asInt())
                .isEqualTo(4);
    }

    @Test
    void theTotalsOfACrosstabAreNoBasket() {
        Path file = write(
                "pivot.csv",
                IntStream.range(0, 60)
                        .mapToObj(row -> (100 + row) + (row % 2 == 0 ? ",2,0,0,2\n" : ",0,1,0,1\n"))
                        .collect(Collectors.joining("", "order,tea,jam,oat,All\n", "All,60,30,0,90\n")));

        assertThat(sets(file, "--min-count", 1)).containsExactly("{jam} 30", "{tea} 30");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "created_at\n1,b,2025-01-02 10:00\n1,a,2025-01-01 10:00\n",
                "Datum,Uhrzeit\n1,b,2025-01-01,11:00\n1,a,2025-01-01,09:00\n"
            })
    void theOnlyDateOrdersASequenceWhateverItsName(String rest) {
        Path file = write("log.csv", "customer,product," + rest);

        assertThat(json("sequences", file, "--min-count", 1, "--min-length", 2).get("rows"))
                .singleElement()
                .satisfies(pattern -> assertThat(pattern.get("sequence")).hasToString("[[\"a\"],[\"b\"]]"));
    }

    @Test
    void identifiersAreNoItems() {
        Path file = write(
                "people.csv",
                IntStream.range(0, 200)
                        .mapToObj(row ->
                                (1000 + row) + ",u" + row + "@x.org," + "fm".charAt(row % 2) + ",t" + row % 3 + "\n")
                        .collect(Collectors.joining("", "person_id,email,sex,town\n", "")));

        assertThat(sets(file, "--min-count", 1, "--max-length", 1)).hasSize(5);
        assertThat(Run.of(home, "itemsets", file).errors()).contains("left out person_id, email");
    }

    @Test
    void anUnknownIdIsPointedOut() {
        Path file = write("log.csv", "customer,day,item\nNULL,1,a\nNULL,2,b\nc1,1,a\n");

        assertThat(Run.of(home, "sequences", file).errors()).contains("2 rows whose customer is NULL");
    }

    @Test
    void loadKeepsItemsThatLookLikeOneNumberApart() {
        json("load", write("shop.csv", "order,item\n1,1.10\n1,1.1\n2,1.1\n2,250.75\n"), "--as", "t");

        assertThat(sets("t", "--min-count", 1, "--max-length", 1)).containsExactly("{1.1} 2", "{1.10} 1", "{250.75} 1");

        json("load", write("old.csv", "order,item\n1,1.1\n"), "--as", "t");
        json("append", write("new.csv", "order,item\n2,1.10\n"), "--to", "t");
        assertThat(sets("t", "--min-count", 1)).containsExactly("{1.1} 1", "{1.10} 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "sequenceID eventID SIZE items\n"})
    void cspadeGivesSequencesHereAndWhenLoaded(String header) {
        Path file = write("zaki.txt", header + "1 10 2 C D\n1 15 3 A B C\n2 15 1 D\n2 30 2 A F\n3 10 1 A\n3 20 1 D\n");
        json("load", file, "--as", "t");

        for (Object source : List.of(file, "t")) {
            assertThat(json("sequences", source, "--min-count", 2, "--min-length", 2)
                            .get("rows"))
                    .singleElement()
                    .satisfies(pattern -> assertThat(pattern.get("sequence")).hasToString("[[\"D\"],[\"A\"]]"));
            assertThat(json("sequences", source, "--min-count", 2, "--min-length", 2, "--max-gap", 10)
                            .get("rows"))
                    .isEmpty();
        }
        assertThat(Run.of(home, "sequences", write("bad.txt", "1 10 2 C\n"), "--input-format", "cspade")
                        .errors())
                .contains("line 1 is not");
    }
}
