namespace QcdMdp.Logs.Tests;

/// <summary>Rows that look like sales and are not: quotes, purchases, refunds, plans and totals.</summary>
public sealed class NotDemandTests : LogTest
{
    /// <summary>What every log here really sold.</summary>
    private const string Sold = "Mug: 1 2 4; Tea: 3 5 6";

    private const string WideItems = "Mug;1;2;4|Tea;3;5;6";
    private const string WideHeader = "Artikel;2024-01;2024-02;2024-03";

    [Theory]
    [InlineData("Transaction Type", "Invoice", "Estimate")]
    [InlineData("Customer Doc Type", "Invoice", "Quote")]
    [InlineData("Customer Order Status", "Shipped", "Cancelled")]
    [InlineData("Kundenauftragsstatus", "Geliefert", "Storniert")]
    [InlineData("Estado pedido cliente", "Entregado", "Anulado")]
    [InlineData("Tax Invoice Status", "Paid", "Void")]
    [InlineData("Belegart", "Rechnung", "Angebot")]
    [InlineData("zq", "Auftrag", "Angebot")]
    [InlineData("zq", "Rechnung", "Entwurf")]
    [InlineData("Pièce", "Facture", "Devis")]
    [InlineData("Documento", "Factura", "Factura proforma")]
    [InlineData("zq", "Fattura", "Preventivo")]
    [InlineData("Type", "Sales invoice", "Bill")]
    [InlineData("Type", "ACCREC", "ACCPAY")]
    [InlineData("zq", "Customer Invoice", "Vendor Bill")]
    [InlineData("zq", "Sales Order", "Purchase Order")]
    [InlineData("Doc No", "INV-17", "QUO-18")]
    [InlineData("Belegnr", "RE2024-17", "AN2024-18")]
    [InlineData("Customer,Supplier", "Ann,", ",Acme")]
    [InlineData("Type", "Sale", "No Sale")]
    [InlineData("Is Test Order", "No", "Yes")]
    [InlineData("Is Refund", "0", "1")]
    [InlineData("Status", "Closed", "Parked")]
    [InlineData("Status", "Complete", "Incomplete")]
    [InlineData("Status", "Successful", "Unsuccessful")]
    [InlineData("Status", "Completed", "Chargeback")]
    [InlineData("Vend outcome", "OK", "Error")]
    [InlineData("Cancel Reason", "", "customer")]
    [InlineData("Void Reason", "None", "Entered twice")]
    [InlineData("Voided By", "", "Ann")]
    [InlineData("Reason for Rejection", "", "03")]
    [InlineData("Absagegrund", "", "zu teuer")]
    [InlineData("deleted_at", "", "2024-04-01 10:00:00")]
    [InlineData("Deletion Indicator", "", "L")]
    [InlineData("CANCELED", "N", "C")]
    [InlineData("Version", "Actual", "Budget")]
    [InlineData("zq", "Ist", "Plan")]
    [InlineData("Scénario", "Réel", "Prévision 2024")]
    [InlineData("Measure", "Sales", "Forecast")]
    public void Rows_of_another_kind_are_left_out(string header, string sale, string other)
    {
        using var log = Open(Mixed(header, sale, other));
        Assert.Equal((Sold, 3), (Show(log.Series()), log.Summary.Counts["leftOutRows"]));
    }

    [Theory]
    [InlineData("Belegart", "Rechnung", "Lieferschein")]
    [InlineData("Type", "Invoice", "Sales Order")]
    [InlineData("Type", "Számla", "Quote")]
    [InlineData("Version", "Actual", "Working")]
    [InlineData("Type", "Invoice", "Check")]
    [InlineData("Mode", "Live", "Test")]
    [InlineData("Partnerart", "Debitor", "Kreditor")]
    [InlineData("Status", "Sale", "Purchase")]
    [InlineData("Debit/Credit", "Credit", "Debit")]
    [InlineData("Dr/Cr", "Cr", "Dr")]
    [InlineData("S/H", "H", "S")]
    [InlineData("I/O", "O", "I")]
    [InlineData("E/S", "S", "E")]
    [InlineData("Sign", "-", "+")]
    [InlineData("is_valid", "1", "0")]
    [InlineData("Posted", "Yes", "No")]
    [InlineData("B/S", "S", "B")]
    [InlineData("is_refunded", "0", "1")]
    [InlineData("Is Credit Note", "No", "Yes")]
    [InlineData("is_transfer", "false", "true")]
    [InlineData("Wasted", "N", "Y")]
    [InlineData("refunded_at", "", "2024-04-01 10:00:00")]
    [InlineData("Return Reason", "", "Too small")]
    [InlineData("docstatus", "1", "2")]
    public void A_kind_in_doubt_is_refused_until_it_is_chosen(string header, string sale, string other)
    {
        var lines = Mixed(header, sale, other);
        Assert.Contains("--where", Refusal(lines));

        using var log = Open(lines, new() { Key = ["Item"], Where = [$"{header}={sale}"] });
        Assert.Equal(Sold, Show(log.Series()));
    }

    [Theory]
    [InlineData("Debit,Credit", ",2.50", "17.50,", "Debit=")]
    [InlineData("Debit Amount,Credit Amount", "0.00,2.50", "17.50,0.00", "Debit Amount=0.00")]
    [InlineData("Soll,Haben", "2.50,", ",17.50", "Haben=")]
    [InlineData("Débit,Crédit", "0,€2.50", "€17.50,0", "Débit=0")]
    public void Money_on_both_sides_of_the_books_is_refused_with_a_flag_that_works(
        string header,
        string sale,
        string other,
        string choice
    )
    {
        var lines = Mixed(header, sale, other);
        Assert.Contains($"--where \"{choice}\"", Refusal(lines));

        using var log = Open(lines, new() { Where = [choice] });
        Assert.Equal(Sold, Show(log.Series()));
    }

    [Theory]
    [InlineData("Return Date,Item,Qty")]
    [InlineData("Date,Item,Counted Qty")]
    [InlineData("Date,Item,Qty Produced")]
    [InlineData("Transfer Date,Item,Qty")]
    [InlineData("Date,Item,Forecast Qty")]
    public void A_whole_list_of_something_else_is_refused_until_its_quantity_is_named(string header)
    {
        var lines = $"{header}|2024-03-04,a,3|2024-03-04,a,1|2024-03-05,a,5";
        Assert.Contains("--demand", Refusal(lines));

        using var log = Open(lines, new() { Demand = header.Split(',')[^1] });
        Assert.Equal("a: 4 5", Show(log.Series()));
    }

    [Theory]
    [InlineData("Order", 1)]
    [InlineData("Order", 37)]
    [InlineData("visitorid", 1)]
    public void Numbers_of_orders_are_no_quantity_also_from_zero_or_out_of_order(string header, int stride)
    {
        var rows = Enumerable.Range(0, 100).Select(row => $"2024-03-{10 + (row / 10)},{row * stride % 100},i{row % 3}");
        var lines = $"Date,{header},Item|{string.Join('|', rows)}";

        var refusal = Record.Exception(() => Assert.Equal(100, UnitsIn(lines)));

        Assert.True(refusal is null or LogException, refusal?.Message);
    }

    [Fact]
    public void A_total_for_each_day_is_no_item()
    {
        using var log = Open(
            "Date,Item,Qty|2024-03-04,a,3|2024-03-04,Day total,3|2024-03-05,a,5|2024-03-05,Day total,5"
        );
        Assert.Equal("a: 3 5", Show(log.Series()));
    }

    [Fact]
    public void A_reason_beside_a_negative_quantity_is_that_of_a_return()
    {
        using var log = Open("Date,Item,Qty,Return Reason|2024-03-04,a,3,|2024-03-04,a,-1,Broken|2024-03-05,a,4,");
        Assert.Equal("a: 2 4", Show(log.Series()));
    }

    [Fact]
    public void A_status_that_is_not_known_counts_and_is_named()
    {
        using var log = Open(Mixed("Status", "Shipped", "Limbo"));

        Assert.Equal("Mug: 8 2 11; Tea: 3 12 6", Show(log.Series()));
        Assert.Contains(log.Summary.Columns, column =>
            column.Reason.EndsWith("count as sales: 'Limbo'", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Debits_with_a_negative_quantity_are_returns()
    {
        using var log = Open(
            "Date,Item,Qty,Debit,Credit|2024-03-04,a,3,,7.50|2024-03-04,a,-1,2.50,|2024-03-05,a,4,,10.00"
        );
        Assert.Equal("a: 2 4", Show(log.Series()));
    }

    [Theory]
    [InlineData("Customer Status", "Active", "Cancelled")]
    [InlineData("Tipo documento cliente", "DNI", "RUC")]
    [InlineData("Card", "Credit", "Debit")]
    [InlineData("DC", "North", "South")]
    [InlineData("Cancellation policy", "", "Strict")]
    [InlineData("Cancellation fee", "", "2.50")]
    [InlineData("Paid", "Yes", "No")]
    [InlineData("Bank transfer", "No", "Yes")]
    [InlineData("Return customer", "", "Gold")]
    [InlineData("Rep", "Ann", "Bill")]
    [InlineData("Payment", "Invoice", "Bill")]
    [InlineData("Reference", "A-17", "PO-18")]
    public void Words_that_only_sound_like_documents_leave_nothing_out(string header, string first, string second)
    {
        using var log = Open(Mixed(header, first, second), new() { Key = ["Item"] });
        Assert.Equal("Mug: 8 2 11; Tea: 3 12 6", Show(log.Series()));
    }

    [Fact]
    public void A_plan_can_be_asked_for()
    {
        using var log = Open(
            "Date,SKU,Version,Units|2024-03-04,a,Actual,1|2024-03-04,a,Budget,7|2024-03-05,a,Actual,2"
                + "|2024-03-05,a,Budget,8",
            new() { Where = ["Version=Budget"] }
        );
        Assert.Equal("a: 7 8", Show(log.Series()));
    }

    [Theory]
    [InlineData("Total", "4.20", "-29.40")]
    [InlineData("Betrag (EUR)", "4.20", "29.40-")]
    [InlineData("Net Sales", "$4.20", "-$29.40")]
    [InlineData("Unit Price", "4.20", "(4.20)")]
    [InlineData("Amount", "-4.20", "29.40")]
    public void A_refund_that_shows_only_in_the_money_is_left_out(string header, string sale, string refund)
    {
        using var log = Open(Mixed(header, sale, refund));
        Assert.Equal(Sold, Show(log.Series()));
    }

    [Theory]
    [InlineData("Discount amount")]
    [InlineData("Total profit")]
    public void Other_money_may_be_negative_in_a_sale(string header)
    {
        using var log = Open(Mixed(header, "0.50", "-1.25"));
        Assert.Equal("Mug: 8 2 11; Tea: 3 12 6", Show(log.Series()));
    }

    [Theory]
    [InlineData($"{WideHeader}|{WideItems}|Gesamtergebnis;4;7;10")]
    [InlineData($"{WideHeader}|{WideItems}|Total général;4;7;10")]
    [InlineData($"{WideHeader}|{WideItems}|Totale complessivo;4;7;10")]
    [InlineData($"{WideHeader}|{WideItems}|Общий итог;4;7;10")]
    [InlineData($"{WideHeader}|{WideItems}|総計;4;7;10")]
    [InlineData($"{WideHeader}|Mug;1;2;4|Geschirr Ergebnis;1;2;4|Tea;3;5;6|Tee Ergebnis;3;5;6|Eindtotaal;4;7;10")]
    [InlineData($"{WideHeader}|Total shop;4;7;10|{WideItems}")]
    [InlineData("Monat;Mug;Tea;Gesamtergebnis|2024-01;1;3;4|2024-02;2;5;7|2024-03;4;6;10")]
    [InlineData("Month;Mug;Tea;Budget|2024-01;1;3;9|2024-02;2;5;9|2024-03;4;6;9")]
    [InlineData("Artikel;Version;2024-01;2024-02;2024-03|Mug;Ist;1;2;4|Mug;Plan;9;9;9|Tea;Ist;3;5;6|Tea;Plan;9;9;9")]
    public void Totals_and_plans_in_a_wide_table_are_no_items(string lines)
    {
        using var log = Open(lines);
        Assert.Equal(Sold, Show(log.Series()));
    }

    [Theory]
    [InlineData("Total général")]
    [InlineData("Végösszeg")]
    [InlineData("ОБЩИЙ ИТОГ")]
    [InlineData("총합계")]
    public void A_plain_total_is_skipped_though_it_does_not_add_up(string label)
    {
        using var log = Open($"{WideHeader}|{WideItems}|{label};50;60;70");
        Assert.Equal(Sold, Show(log.Series()));
    }

    [Fact]
    public void An_item_may_have_total_in_its_name()
    {
        using var log = Open($"{WideHeader}|Colgate Total;2;2;3|{WideItems}");
        Assert.Equal($"Colgate Total: 2 2 3; {Sold}", Show(log.Series()));
    }

    [Theory]
    [InlineData($"{WideHeader}|{WideItems}|Zq;4;7;10", LogLayout.ItemsDown)]
    [InlineData($"{WideHeader}|Zq;4;7;10|{WideItems}|Zr;2;3;9|Pot;1;1;1|Cup;1;2;8", LogLayout.ItemsDown)]
    [InlineData("Month;Mug;Tea;Zq|2024-01;1;3;4|2024-02;2;5;7|2024-03;4;6;10", LogLayout.ItemsAcross)]
    public void A_sum_with_no_label_is_refused_until_it_is_called_an_item(string lines, LogLayout layout)
    {
        Assert.Contains("'Zq' is the sum of other items", Refusal(lines));

        using var log = Open(lines, new() { Layout = layout });
        Assert.Contains("Zq: 4 7 10", Show(log.Series()));
    }

    [Fact]
    public void A_row_with_no_item_is_left_out_if_it_has_no_units_and_rejected_if_it_has()
    {
        using var log = Open(Mixed("zq", "Invoice", "Estimate") + "|2024-03-06,Invoice,,0|2024-03-06,Invoice,,1");

        Assert.Equal((Sold, 4), (Show(log.Series()), log.Summary.Counts["leftOutRows"]));
        Assert.Contains("--where", Refusal("Date,Item,Qty|2024-03-04,a,1|2024-03-05,,1", new() { Strict = true }));
    }

    [Theory]
    [InlineData("qty_canceled,qty_ordered,qty_refunded")]
    [InlineData("Menge storniert,Menge,Menge erstattet")]
    public void Cancelled_units_are_taken_off_those_ordered(string headers)
    {
        using var log = Open(
            $"order_id,date,sku,{headers}|1,2024-03-04,a,0,3,0|2,2024-03-04,a,4,4,0|3,2024-03-05,a,2,7,0"
        );
        Assert.Equal("a: 3 5", Show(log.Series()));
    }

    [Fact]
    public void Three_digits_after_a_comma_are_decimals_beside_dotted_dates()
    {
        const string Header = "Material;Bewegungsart;Buchungsdatum;Menge|";
        var days = Enumerable.Range(1, 8).ToList();
        var dotted = string.Join('|', days.Select(day => $"a;601;2{day}.03.2024;{day},000-"));
        var slashed = string.Join('|', days.Select(day => $"a;601;03/2{day}/2024;{day},000-"));

        using var log = Open(Header + dotted);
        Assert.Equal("a: 1 2 3 4 5 6 7 8", Show(log.Series()));
        Assert.Contains("--decimal-comma", Refusal(Header + slashed));
    }

    private long UnitsIn(string lines)
    {
        using var log = Open(lines);
        return log.Summary.Units;
    }

    /// <summary>The sales, and three other rows of seven units, with a column that tells them apart.</summary>
    private static string Mixed(string header, string sale, string other) =>
        $"Date,{header},Item,Qty"
        + $"|2024-03-04,{sale},Mug,1|2024-03-04,{other},Mug,7|2024-03-04,{sale},Tea,3"
        + $"|2024-03-05,{sale},Mug,2|2024-03-05,{other},Tea,7|2024-03-05,{sale},Tea,5"
        + $"|2024-03-06,{sale},Mug,4|2024-03-06,{other},Mug,7|2024-03-06,{sale},Tea,6";
}
