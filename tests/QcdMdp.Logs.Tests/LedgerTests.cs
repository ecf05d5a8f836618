using CsCheck;

namespace QcdMdp.Logs.Tests;

public sealed class LedgerTests : LogTest
{
    private const string Header = "week,item,opening,received,sold,adjustment,closing|";

    [Fact]
    public void A_shuffled_ledger_with_gaps_and_adjustments_gives_its_true_transitions() =>
        Gen
            .Int.Seeded()
            .Sample(
                seed =>
                {
                    var random = new Random(seed);
                    var rows = new List<string>();
                    var truth = new List<Observation>();
                    foreach (
                        var (site, product) in from s in Enumerable.Range(1, 3)
                        from p in Enumerable.Range(1, 3)
                        select (s, p)
                    )
                    {
                        var stock = random.Next(10);
                        var ordered = 0;
                        var first = random.Next(6);
                        for (var month = first; month < 30; month++)
                        {
                            var received = random.Next(ordered + 1);
                            var adjustment = random.Next(4) == 0 ? random.Next(-stock, 4) : 0;
                            var sold = Math.Min(stock + adjustment + received, random.Next(9));
                            var closing = stock + adjustment + received - sold;
                            var time = new DateTimeOffset(2021, 7, 1, 0, 0, 0, TimeSpan.Zero).AddMonths(month);
                            ordered = random.Next(15);
                            if (month == first || (month != 17 && random.Next(8) > 0))
                            {
                                rows.Add(
                                    $"{time.Year},{time.Month},Region {site % 2},C{site},Clinic {site},P{product},Pill {product},{stock},{received},{sold},{adjustment},{closing},4,{ordered}"
                                );
                                truth.Add(
                                    new Observation(
                                        $"C{site}/P{product}",
                                        month - first + 1,
                                        stock + adjustment,
                                        received,
                                        closing
                                    )
                                    {
                                        Time = time,
                                    }
                                );
                            }

                            stock = closing;
                        }
                    }

                    using var log = Open(
                        "year,month,region,site_code,site_name,product_code,product_name,stock_initial,stock_received,stock_distributed,"
                            + "stock_adjustment,stock_end,average_monthly_consumption,stock_ordered|"
                            + string.Join('|', rows.OrderBy(_ => random.Next()))
                    );
                    Assert.Equal(truth, log.Observations().OrderBy(o => o.Key, StringComparer.Ordinal));
                    Assert.Equal(truth.Sum(o => (long?)o.State + o.Action - o.NextState), log.Summary.Units);
                    Assert.Equal(truth.Count(o => o.NextState == 0), log.Series().Sum(series => series.StockOuts));
                },
                iter: 20,
                threads: 1
            );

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
    [InlineData("2,a,4,0,6,0,-2", "cannot be negative")]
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
            "date,item,in,out,balance|2024-01-01,a,10,0,10|2024-01-01,a,,3,7|2024-01-02,a,,2,5|2024-01-08,a,4,,9|2024-01-08,a,,1,8";
        using Log daily = Open(Card),
            weekly = Open(Card, new() { Period = LogPeriod.Week });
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
