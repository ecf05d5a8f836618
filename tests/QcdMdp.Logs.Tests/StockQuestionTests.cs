using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs.Tests;

/// <summary>Which columns of a stock list raise a question, and which need none.</summary>
public sealed class StockQuestionTests : LogTest
{
    [Theory]
    [InlineData("Bin")]
    [InlineData("Reorder point")]
    [InlineData("Unit cost")]
    [InlineData("Sold last week")]
    [InlineData("Available")]
    public void A_stock_column_that_is_known_to_change_nothing_raises_no_question(string header) =>
        Assert.Equal(2, StockList.Read(Write($"sku,on hand,{header}\na,100,9\nb,5,0"), ["a", "b"]).Levels.Count);

    [Theory]
    [InlineData("In stock?,Stock|a,1,7|b,0,0|c,1,3", 7, 0)]
    [InlineData("Quantity,InventoryAssetAccount|a,7,630|b,2,630|c,3,630", 7, 0)]
    [InlineData("On hand,Outgoing,Free to use|a,7,2,5|b,2,0,2|c,3,,3", 7, 2)]
    [InlineData("Unrestricted,Blocked,Published|a,7,2,1|b,2,0,1|c,3,0,1", 7, 0)]
    public void The_numbers_of_a_stock_list_settle_what_its_headers_leave_open(
        string lines,
        int onHand,
        int unavailable
    )
    {
        var level = StockList.Read(Write("sku," + lines.Replace('|', '\n')), ["a", "b", "c"]).Levels[0];

        Assert.Equal((onHand, unavailable), (level.OnHand, level.Unavailable));
    }

    [Fact]
    public void A_word_for_stock_beside_one_that_is_not_known_does_not_beat_a_quantity()
    {
        var list = Write("sku,Qty.,Desired Inventory Level\na,7,20\nb,2,30");

        var question = Assert.Throws<LogException>(() => StockList.Read(list, ["a", "b"]));

        Assert.Contains(question.Readings, reading => reading is { Flags: "--on-hand \"Qty.\"", Units: 9 });
    }
}
