package org.adit.server.service.patterns;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The names that shops and web logs give to the columns of their baskets. */
final class ColumnRoles {
    private static final String GAP = "[ _.-]?";
    private static final String NUMBER = GAP + "(id|no\\.?|nr\\.?|num|number|nummer|key|code|ref|#)?";
    private static final String GOODS =
            "(items?|product|prod|article|artikel|produkt|produit|producto|stock|sku|(line|menu)" + GAP + "item)";

    /** In a narrow table, these names alone settle the layout. */
    static final Pattern ID = named(
            "id|(transaction|trans|t|order|basket|invoice|receipt|bill|cart|session|sequence|customer|member|user)[ _.-]?(id|no|nr|number)?");

    static final Pattern ITEM = named("(items?|product|article|sku|event|page)[ _.-]?(name|description|id|code|no)?");
    static final Pattern TIME =
            named("(?!.*(hour|since))(.*[ _.-]|invoice|order|event)?(time|date|day|timestamp|datetime)");

    static final Pattern RECEIPT = named("((sales?|pos)" + GAP + "|[a-z]+[ _.-](?=order" + GAP
            + "id))?(transaction|trans|txn|trx|order|basket|invoice|receipt|bill|cart|ticket|check|sale|"
            + "session|visit|bon|beleg|rechnungs?|bestell(ung)?|commande|facture|pedido|factura)" + NUMBER);
    static final Pattern PERSON =
            named("(customer|cust|client|member|user|household|visitor|patient|kunden?)" + NUMBER);

    /** A column that lists a whole basket. */
    static final Pattern ITEMS =
            named("(items|products|articles|skus|basket|cart|purchases|pages|events)|(item|product|sku)" + GAP
                    + "(list|ids|names)");

    /** Each of these lists has the likeliest names first. */
    static final List<Pattern> BASKET_IDS = List.of(RECEIPT, PERSON);

    static final List<Pattern> SEQUENCE_IDS = List.of(PERSON, RECEIPT);

    /** A name is preferred to a code, because people read the answer. */
    static final List<Pattern> PRODUCTS = List.of(
            named(GOODS + GAP + "(name|title|desc|description|detail|bezeichnung)"),
            named("item|product|article|artikel|produkt|produit|producto"),
            ITEMS,
            named("description|desc|bezeichnung"),
            named("(?!stock$)" + GOODS + NUMBER + "|upc|ean|gtin|barcode|plu"),
            ITEM);

    static final Pattern QUANTITY = named("(.*[ _.-])?(quantity|qty|menge)");

    static final Pattern STORE = named("(store|shop|branch|location|filiale|register|till)" + NUMBER);

    /** One of the columns into which a spreadsheet spreads a basket. */
    static final Pattern NUMBERED_ITEM = named("(item|product|article)" + GAP + "\\d+");

    /** The margin of a pivot table, as Excel and pandas name it. */
    static final Pattern TOTAL = named("(grand )?total( result)?|all|gesamt(ergebnis)?");

    private ColumnRoles() {}

    private static Pattern named(String names) {
        return Pattern.compile("(?is)" + names);
    }

    /** The only column with the first kind of name that any column has. */
    static Optional<String> likeliest(List<Pattern> byRank, List<String> columns) {
        return byRank.stream()
                .map(name -> columns.stream().filter(name.asMatchPredicate()).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .filter(found -> found.size() == 1)
                .map(List::getFirst);
    }
}
