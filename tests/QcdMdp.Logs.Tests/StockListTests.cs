using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs.Tests;

public sealed class StockListTests : LogTest
{
    private static readonly string[] Keys = ["tea", "Crème, brûlée"];

    public static TheoryData<string> Forms => [.. SavedForms.ByName.Keys];

    [Theory]
    [MemberData(nameof(Forms))]
    public void It_reads_the_same_in_every_form(string form)
    {
        List<object[]> rows =
        [
            ["item", "on hand", "on order"],
            [Keys[1], 3, 0],
            [Keys[0], 12, 6],
        ];

        var stock = StockList.Read(Write(SavedForms.ByName[form](rows)), Keys);

        Assert.Equal("Crème, brûlée 3+0; tea 12+6", Show(stock));
    }

    [Theory]
    [InlineData("key,onHand|tea,4", "tea", "tea 4+")]
    [InlineData("key,onHand,due1,due3|tea,4,5,6", "tea", "tea 4+5,0,6")]
    [InlineData("key,onHand,onOrder,due2|tea,4,7,|pot,1,2,2", "tea", "tea 4+7; pot 1+0,2")]
    [InlineData("Product,Store,Qty|tea,north,4|tea,south,5", "north/tea south/tea", "north/tea 4+; south/tea 5+")]
    [InlineData("Title,SKU,Incoming,Committed,Available,On hand|Tea,T1,6,1,3,4", "T1", "T1 4+6")]
    [InlineData("Artikel;Bestand;Mindestbestand;Bestellt|T1;1.200;5;0|T2;2,5;1;3", "T1 T2", "T1 1200+0; T2 2+3")]
    [InlineData("sku,stock,stock value,safety stock|42,4,80,9", "00042", "00042 4+")]
    [InlineData("sku,stock|TEA,4|Total,4", "tea", "tea 4+")]
    [InlineData("onHand|4", "default", "default 4+")]
    public void Its_columns_are_found_by_their_headers_and_the_logs_keys(string lines, string keys, string expected) =>
        Assert.Equal(expected, Show(Read(lines, keys)));

    [Theory]
    [InlineData("sku,price|tea,4", "no column of stock on hand among sku, price")]
    [InlineData(
        "sku,stock north,stock south|tea,4,5",
        "could be any of stock north, stock south. Name one with --on-hand"
    )]
    [InlineData("sku,onHand|pot,4", "no column with the log's items, such as 'tea'")]
    [InlineData("sku,onHand|tea,4|tea,5", "line 3: 'tea' is also on line 2")]
    [InlineData("sku,onHand|tea,many", "line 2: onHand is 'many', but must be a number")]
    [InlineData("sku,onHand,onOrder,due1|tea,4,9,5", "onOrder is 9, but the units due come to 5")]
    [InlineData("sku,onHand,leadTime|tea,4,1.5", "leadTime is '1.5', but must be a whole number")]
    [InlineData("sku,onHand,lead time,leadTime|tea,4,1,2", "lead time and leadTime mean the same")]
    [InlineData("sku,onHand", "has a header and no rows")]
    public void What_could_be_misread_is_refused(string lines, string problem) =>
        Assert.Contains(problem, Assert.Throws<LogException>(() => Read(lines, "tea")).Message);

    [Fact]
    public void A_negative_or_blank_stock_is_named()
    {
        var stock = Read("sku,onHand|tea,-3|pot,|cup,2", "tea pot cup");

        Assert.Equal("tea 0+; cup 2+", Show(stock));
        Assert.Collection(
            stock.Warnings,
            warning => Assert.EndsWith("onHand is negative, and is taken as 0, for: 'tea'.", warning),
            warning => Assert.EndsWith("onHand is blank, so there is no advice for: 'pot'.", warning)
        );
    }

    [Fact]
    public void Its_settings_replace_the_scenarios_item_by_item()
    {
        var stock = Read("sku,description,onHand,Fill rate,Pack size|tea,Green tea,3,98%,|pot,,1,,6", "tea pot");

        var items = stock.ApplyTo(Scenarios.Adaptive).Items;

        Assert.Equal(Scenarios.Adaptive.Inventory with { FillRate = 0.98 }, items["tea"]);
        Assert.Equal(Scenarios.Adaptive.Inventory with { PackSize = 6 }, items["pot"]);
        Assert.Equal(("Green tea", null), (stock.NameOf("tea"), stock.NameOf("pot")));
    }

    [Fact]
    public void Another_unit_converts_the_stock_and_names_the_settings_that_it_leaves()
    {
        var path = Write("sku,onHand,Lead time,Pack size\ntea,2.5,3,5");

        var stock = StockList.Read(path, ["tea"], new() { Unit = 0.1 });

        Assert.Equal("tea 25+", Show(stock));
        Assert.Contains("in that unit already: Pack size.", Assert.Single(stock.Warnings));
    }

    /// <summary>As "tea 4+6", which is 4 on hand and 6 on order.</summary>
    private static string Show(StockList stock) =>
        string.Join(
            "; ",
            stock.Levels.Select(level =>
                $"{level.Key} {level.OnHand}+{level.OnOrder}{string.Join(',', level.Due ?? [])}"
            )
        );

    private StockList Read(string lines, string keys) =>
        StockList.Read(Write(lines.Replace('|', '\n')), keys.Split(' '));
}
