using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs.Tests;

/// <summary>In a table's text, a bar stands for a line break. The log ends on 20 March 2026.</summary>
public sealed class PurchaseListTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("key,quantity,ordered,due,received|A,10,2026-03-02,,2026-03-06|B,20,2026-03-18,2026-03-23,")]
    [InlineData("Item,Qty,PO Date,Delivery Date|A,10,3/2/2026,3/6/2026|B,20,3/18/2026,3/23/2026")]
    [InlineData(
        "PO Number,Item No.,Order Date,Expected Receipt Date,Receipt Date,Quantity,Quantity Received,Unit "
            + "Cost,Status|P1,a,2026-03-02,,2026-03-06,10,10,4.5,Closed|"
            + "P2,b,2026-03-18,2026-03-23,,20,0,4.5,Open|P3,b,2026-03-18,2026-03-23,,99,0,4.5,Cancelled"
    )]
    [InlineData(
        "Offene Bestellungen||Artikel;Bestelldatum;Liefertermin;Wareneingang;Menge;Preis|"
            + "A;02.03.2026;;06.03.2026;10;1,5|B;18.03.2026;23.03.2026;;20;1,5|Summe;;;;30;"
    )]
    [InlineData(
        "sku,ordered qty,outstanding qty,created,delivery date|A,10,0,2026-03-02,2026-03-06|"
            + "B,20,20,2026-03-18,2026-03-23"
    )]
    public void The_forms_that_systems_export_give_the_same_lines(string text) =>
        Assert.Equal("A 03-02 0  03-06; B 03-18 20 03-23 ", Read(text));

    [Theory]
    [InlineData("item,ordered,received,quantity,quantity received|A,2026-03-02,2026-03-06,10,4", "A 03-02 6  03-06")]
    [InlineData(
        "item,ordered,received,quantity,quantity received,status|A,2026-03-02,2026-03-06,10,4,Closed",
        "A 03-02 0  03-06"
    )]
    [InlineData(
        "item,ordered,quantity,status|A,2026-03-02,10,To receive|B,2026-03-02,10,Received",
        "A 03-02 10  ; B 03-02 0  "
    )]
    [InlineData("item,ordered,delivery date,quantity,status|A,2026-03-02,2026-03-06,10,Open", "A 03-02 10 03-06 ")]
    [InlineData("item,ordered,due,quantity|A,2026-03-02,2026-03-06,10", "A 03-02 10 03-06 ")]
    [InlineData("item,ordered,due,quantity", "")]
    [InlineData(
        "Material,Document Date,Order Quantity,Still to be delivered (qty)|A,2026-03-02,10,0|B,2026-03-02,9,9",
        "A 03-02 0  ; B 03-02 9  "
    )]
    [InlineData(
        "item,Confirmation Date,Expected Arrival,qty,status|A,2026-03-02,2026-03-06,10,RFQ Sent|"
            + "A,2026-03-02,2026-03-06,10,To Approve|B,2026-03-02,2026-03-26,10,Payment received",
        "B 03-02 10 03-26 "
    )]
    [InlineData("item,ordered,delivery date,quantity,status|A,2026-03-02,2026-03-06,10,Paid", "A 03-02 0  03-06")]
    [InlineData("item,ordered,quantity,received|A,2026-03-02,10,yes|B,2026-03-02,10,no", "A 03-02 0  ; B 03-02 10  ")]
    [InlineData("item,ordered,received,quantity|A,2026-03-18,2026-03-21,10", "A 03-18 10 03-21 ")]
    [InlineData(
        "item,ordered,received,quantity,quantityReceived|A,2026-03-02,2026-03-06,10,6|A,2026-03-02,2026-03-09,10,3",
        "A 03-02 1  03-06"
    )]
    public void What_is_still_open_follows_from_quantities_dates_and_status(string text, string lines) =>
        Assert.Equal(lines, Read(text));

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("item,quantity|A,10", "has no column of the date ordered")]
    [InlineData("item,ordered,price|A,2026-03-02,4", "has no column of the quantity")]
    [InlineData("item,quantity,first,second|A,10,2026-03-02,2026-03-04", "could be meant. Call the right one ordered.")]
    [InlineData(
        "item,quantity,ordered,received|A,10,2026-03-06,2026-03-02",
        "line 2: it was received on 2026-03-02, before"
    )]
    [InlineData("item,quantity,ordered|A,10,2026-03-06|A,,2026-03-07", "line 3: quantity is blank")]
    public void A_list_that_cannot_be_relied_on_is_refused(string text, string problem) =>
        Assert.Contains(problem, Assert.Throws<LogException>(() => Read(text)).Message);

    [Fact]
    public void A_supplier_is_one_however_it_is_typed()
    {
        var path = _folder.Write(
            "typed.csv",
            "item,ordered,quantity,vendor\nA,2026-03-02,1,Café\nB,2026-03-02,1,CAFE.\n"
        );

        Assert.All(PurchaseList.Read(path, ["A", "B"], lastDay: new(2026, 3, 20)).Lines, line =>
            Assert.Equal("Café", line.Supplier)
        );
    }

    private string Read(string text)
    {
        var path = _folder.Write("purchases.csv", text.Replace('|', '\n'));
        var lines = PurchaseList.Read(path, ["A", "B"], lastDay: new(2026, 3, 20)).Lines;
        return string.Join(
            "; ",
            lines.Select(line =>
                $"{line.Key} {line.Ordered:MM-dd} {line.UnitsOpen} {line.Due:MM-dd} {line.Received:MM-dd}"
            )
        );
    }
}
