namespace QcdMdp.Logs.Tests;

/// <summary>Closed days, quiet days and periods that are only partly there. Day 0 is Monday 1 January 2024.</summary>
public sealed class CalendarRuleTests : LogTest
{
    [Theory]
    [InlineData("invoice", null, 58)]
    [InlineData("note", null, 58)]
    [InlineData("invoice", EmptyDays.Closed, 20)]
    public void A_quiet_shop_is_open_on_days_without_a_sale(string header, EmptyDays? emptyDays, int periods)
    {
        var rows = Enumerable.Range(0, 20).Select(sale => $"{Date(3 * sale)},a,2,{sale}");

        using var log = Open($"date,item,qty,{header}|{string.Join('|', rows)}", new() { EmptyDays = emptyDays });

        Assert.Equal((periods, 40), (log.Summary.Periods, log.Summary.Units));
        Assert.Equal(periods - 20, log.Series()[0].Demand.Count(units => units == 0));
    }

    [Theory]
    [InlineData(null, 24, "closedDays")]
    [InlineData(EmptyDays.Open, 27, "quietDays")]
    public void A_busy_shop_is_closed_on_days_without_a_sale(EmptyDays? emptyDays, int periods, string count)
    {
        var days = Enumerable.Range(0, 28).Where(day => day % 7 != 6);
        var rows = days.SelectMany(day => Enumerable.Range(9, 8).Select(hour => $"{Date(day)} {hour}:30,a,1"));

        using var log = Open($"date,item,qty|{string.Join('|', rows)}", new() { EmptyDays = emptyDays });

        Assert.Equal((periods, 3), (log.Summary.Periods, log.Summary.Counts[count]));
    }

    [Fact]
    public void The_lines_of_one_order_do_not_make_a_shop_busy()
    {
        var rows = Enumerable
            .Range(0, 10)
            .SelectMany(order =>
                Enumerable.Range(0, 20).Select(item => $"{order},{Date(2 * order)} 10:1{order},p{item},1")
            );

        using var log = Open($"invoice,date,item,qty|{string.Join('|', rows)}");

        Assert.Equal(19, log.Summary.Periods);
    }

    [Fact]
    public void A_mistyped_year_adds_no_year_of_zeros()
    {
        var rows = Enumerable.Range(0, 20).Append(-365).Select(day => $"{day},{Date(day)},a,1");

        using var log = Open($"invoice,date,item,qty|{string.Join('|', rows)}");

        Assert.Equal(21, log.Summary.Periods);
    }

    [Theory]
    [InlineData(20, null, true)]
    [InlineData(20, EmptyDays.Open, false)]
    [InlineData(1, null, false)]
    [InlineData(1, EmptyDays.Closed, true)]
    public void A_day_of_zeros_stays_a_period_and_is_closed_if_the_log_is_busy(
        int usual,
        EmptyDays? emptyDays,
        bool isClosed
    )
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(day => day is 20 or 21 ? $"{Date(day)},0,0" : $"{Date(day)},{usual},{usual}");

        using var log = Open($"date,fish,lamb|{string.Join('|', rows)}", new() { EmptyDays = emptyDays });

        Assert.Equal(30, log.Summary.Periods);
        Assert.All(log.Series(), series => Assert.Equal(isClosed ? [20, 21] : [], Marked(series.Closed)));
    }

    [Fact]
    public void A_lone_item_that_stops_selling_is_not_closed()
    {
        var rows = Enumerable.Range(0, 30).Select(day => $"{Date(day)},{(day < 25 ? 40 : 0)}");
        using var log = Open($"date,sold|{string.Join('|', rows)}");
        Assert.Null(log.Series()[0].Closed);
    }

    [Theory]
    [InlineData(10, true)]
    [InlineData(0, false)]
    public void A_ledgers_day_of_zeros_is_closed_only_if_there_was_stock_to_sell(int stock, bool isClosed)
    {
        var rows = Enumerable.Range(0, 20).Select(day => (Day: day, Sold: day == 15 ? 0 : 30));
        var text = string.Join('|', rows.Select(row => $"{Date(row.Day)},{stock},{row.Sold},{row.Sold},{stock}"));

        using var log = Open($"date,opening,received,sold,closing|{text}");

        Assert.Equal(isClosed ? [15] : [], Marked([.. log.Observations().Select(period => period.Closed)]));
    }

    [Theory]
    [InlineData("closed", "0", "1")]
    [InlineData("Open", "1", "0")]
    public void A_column_can_say_which_days_were_closed(string header, string open, string closed)
    {
        using var log = Open($"date,sold,{header}|{Date(0)},1,{open}|{Date(1)},0,{closed}|{Date(2)},0,{open}");
        Assert.Equal([1], Marked(log.Series()[0].Closed));
    }

    [Theory]
    [InlineData(0, 20, LogPeriod.Week, "7 7 7")]
    [InlineData(3, 22, LogPeriod.Week, "7 7")]
    [InlineData(2, 4, LogPeriod.Week, "3")]
    [InlineData(14, 99, LogPeriod.Month, "29 31")]
    [InlineData(1, 59, LogPeriod.Month, "30 29")]
    public void A_partial_first_or_last_period_is_left_out(int first, int last, LogPeriod period, string demand)
    {
        var rows = Enumerable.Range(first, last - first + 1).Select(day => $"{Date(day)},1");
        using var log = Open($"date,sold|{string.Join('|', rows)}", new() { Period = period });
        Assert.Equal($"default: {demand}", Show(log.Series()));
    }

    [Fact]
    public void A_firm_that_rests_at_weekends_has_a_whole_week_by_Friday()
    {
        var rows = Enumerable.Range(0, 19).Where(day => day % 7 < 5).Select(day => $"{Date(day)},1");
        using var log = Open($"date,sold|{string.Join('|', rows)}", new() { Period = LogPeriod.Week });
        Assert.Equal("default: 5 5 5", Show(log.Series()));
    }

    private static string Date(int day) =>
        FormattableString.Invariant($"{new DateOnly(2024, 1, 1).AddDays(day):yyyy-MM-dd}");

    private static int[] Marked(IReadOnlyList<bool> flags) =>
        [.. (flags ?? []).Index().Where(flag => flag.Item).Select(flag => flag.Index)];
}
