using CsCheck;

namespace QcdMdp.Logs.Tests;

public sealed class LedgerTests : LogTest
{
    private const string Header = "week,item,opening,received,sold,adjustment,closing|";

    [Fact]
    public void A_shuffled_ledger_with_gaps_and_adjustments_gives_its_true_transitions()
    {
        Gen.Int.Seeded().Sample(AssertReadsTruly, iter: 20, threads: 1);

        void AssertReadsTruly(int seed)
        {
            var ledger = new SimulatedLedger(seed);
            var truth = ledger.Transitions;

            using var log = Open(ledger.ShuffledText());

            Assert.Equal(truth, log.Observations().OrderBy(row => row.Key, StringComparer.Ordinal));
            Assert.Equal(truth.Sum(row => (long?)row.State + row.Action - row.NextState), log.Summary.Units);
            Assert.Equal(truth.Count(row => row.NextState == 0), log.Series().Sum(series => series.StockOuts));
        }
    }

    [Theory]
    [InlineData("opening,received,sold|1,5,2,3|2,4,0,4|3,0,6,1", "a1 5+2>4; a2 4+0>0; a3 0+6>5")]
    [InlineData("received,sold,closing|1,2,3,4|2,0,4,0|3,6,1,5", "a1 5+2>4; a2 4+0>0; a3 0+6>5")]
    [InlineData("opening,sold,closing|1,5,3,4|2,4,4,0|3,0,1,5", "a1 5+2>4; a2 4+0>0; a3 0+6>5")]
    [InlineData("opening,received,closing|1,5,2,4|2,4,0,0|3,0,6,5", "a1 5+2>4; a2 4+0>0; a3 0+6>5")]
    [InlineData("in,out,balance|1,2,-3,4|2,0,-4,0|3,6,-1,5", "a1 5+2>4; a2 4+0>0; a3 0+6>5")]
    [InlineData("stock,received,sold|1,5,2,3|2,4,0,4|3,0,6,1", "a1 5+2>4; a2 4+0>0; a3 0+6>5")]
    [InlineData("sold,closing|1,3,4|2,4,0|3,1,5", "a2 4+0>0; a3 0+6>5")]
    [InlineData("opening,sold,ordered|1,5,3,9|2,4,4,9|3,0,1,9", "a1 5+2>4; a2 4+0>0")]
    public void Any_columns_that_determine_the_transition_will_do(string table, string expected)
    {
        using var log = Open("item,week," + table.Replace("|", "|a,"));
        Assert.Equal((expected, 8), (Show(log.Observations()), log.Summary.Units));
    }

    [Theory]
    [InlineData("1,a,5,2,3,-1,3", "a1 4+2>3", "adjustments")]
    [InlineData("1,a,1,6,2,-3,2", "a1 0+4>2", "adjustments")]
    [InlineData("1,a,5,2,3,0,3", "a1 4+2>3", "unbalancedRows")]
    [InlineData("1,a,5,0,-2,0,7", "a1 7+0>7", "returns")]
    [InlineData("1,a,5,,3,,4|2,a,4,1,0,0,5", "a1 5+2>4; a2 4+1>5", "blankCells")]
    [InlineData("1,a,5.5,0,2,0,3.5", "a1 6+0>4", "fractions")]
    [InlineData("1,a,5,2,3,0,4|1,a,5,2,3,0,4", "a1 5+2>4", "duplicates")]
    [InlineData("1,a,5,2,3,0,4|3,a,1,0,1,0,0", "a1 5+2>4; a3 1+0>0", "missingPeriods")]
    [InlineData("1,a,5,2,3,0,4|2,a,3,0,1,0,2", "a1 5+2>4; a2 3+0>2", "stockJumps")]
    public void Each_irregularity_has_its_rule_and_count(string rows, string expected, string count)
    {
        using var log = Open(Header + rows);
        Assert.Equal(expected, Show(log.Observations()));
        Assert.Contains(count, log.Summary.Counts);
    }

    [Theory]
    [InlineData("2,a,4,,,0,2", "--blank-is-zero")]
    [InlineData("1,a,9,0,1,0,8", "on line 2 already")]
    [InlineData("2,a,4,x,1,0,3", "received is 'x'")]
    [InlineData("2,a,4,0,1,0,3,7", "8 cells")]
    public void A_bad_row_is_named_by_line_and_is_fatal_when_strict(string row, string reason)
    {
        var text = $"{Header}1,a,5,2,3,0,4|{row}|4,a,1,0,1,0,0|5,a,0,1,0,0,1";
        using var log = Open(text);
        var rejected = Assert.Single(log.Summary.Rejected);
        Assert.Equal((3, "a1 5+2>4; a4 1+0>0; a5 0+1>1"), (rejected.Line, Show(log.Observations())));
        Assert.Contains(reason, rejected.Reason);
        Assert.Contains("line 3", Refusal(text, new() { Strict = true }));
    }

    [Fact]
    public void A_stock_card_has_its_movements_joined_by_day_or_week()
    {
        const string Card =
            "date,item,in,out,balance|2024-01-01,a,10,0,10|2024-01-01,a,,3,7|"
            + "2024-01-02,a,,2,5|2024-01-14,a,4,,9|2024-01-14,a,,1,8";
        using var daily = Open(Card);
        using var weekly = Open(Card, new() { Period = LogPeriod.Week });
        Assert.Equal("a1 0+10>7; a2 7+0>5; a3 5+4>8", Show(daily.Observations()));
        Assert.Equal("a1 0+10>5; a2 5+4>8", Show(weekly.Observations()));
    }

    [Fact]
    public void Flags_name_columns_that_say_nothing()
    {
        using var log = Open(
            "k1,k2,t1,t2,c1,c2,c3|7,8,2023,12,5,2,4|7,8,2024,1,4,0,0",
            new()
            {
                Key = ["K1", "k2"],
                Time = ["t1", "t2"],
                Opening = "c1",
                Received = "c2",
                Closing = "c3",
            }
        );
        Assert.Equal("7/81 5+2>4; 7/82 4+0>0", Show(log.Observations()));
    }
}
