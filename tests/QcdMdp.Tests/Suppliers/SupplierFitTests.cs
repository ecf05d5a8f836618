using QcdMdp.Inventory;
using QcdMdp.Ordering;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Suppliers;

/// <summary>The log has 140 days on which each item sold 10, so day 140 is now.</summary>
public class SupplierFitTests
{
    private static readonly DemandSeries[] Sales =
    [
        .. new[] { "a", "b" }.Select(key => Series(0, [.. Enumerable.Repeat(10, 140)], Day) with { Key = key }),
    ];

    private static readonly Scenario Terms = Scenarios.Adaptive with
    {
        Inventory = new() { FillRate = 0.95, LeadTime = 2 },
    };

    [Fact]
    public void A_supplier_teaches_for_all_its_items_and_open_lines_are_on_order()
    {
        var (series, scenario) = (Sales, Terms);
        Purchase[] purchases =
        [
            .. Enumerable.Range(0, 5).Select(week => Came("b", 7 * week, after: 5)),
            Open("a", 138, units: 40),
        ];

        var suppliers = SupplierFit.Learn(purchases, series, scenario);
        var history = History.Learn(suppliers.Scenario.Plan(), series);
        var advice = history.Advise(suppliers.WithOpenOrders(new StockLevel("a", OnHand: 30)));

        Assert.Equal((5, 40, 0, 6), (advice.LeadTime, advice.OnOrder, advice.Overdue, advice.PeriodsCovered));
        Assert.Empty(advice.Check);
    }

    [Fact]
    public void Lead_times_and_lost_orders_are_learned_in_their_shares()
    {
        // Of every four orders, one takes 3 days, two take 5, and one is still open.
        var purchases = Enumerable
            .Range(0, 80)
            .Select(day => day % 4 == 3 ? Open("a", day, units: 10) : Came("a", day, after: day % 4 == 0 ? 3 : 5));

        var chances = SupplierFit.Learn([.. purchases], Sales, Terms).Scenario.Items["a"].LeadTimes;

        Assert.Equal(0.25, chances[3], tolerance: 0.03);
        Assert.Equal(0.5, chances[5], tolerance: 0.04);
        Assert.Equal(0.75, chances.Sum(), tolerance: 0.02);
    }

    [Fact]
    public void A_line_that_is_months_late_is_not_waited_for()
    {
        Purchase[] purchases =
        [
            Open("a", 20, units: 500),
            .. Enumerable.Range(4, 10).Select(week => Came("a", 7 * week, after: 2)),
        ];
        var suppliers = SupplierFit.Learn(purchases, Sales, Terms);

        var advice = History
            .Learn(suppliers.Scenario.Plan(), Sales)
            .Advise(suppliers.WithOpenOrders(new("a", OnHand: 0)));

        Assert.Equal((500, 500), (advice.OnOrder, advice.Overdue));
        Assert.InRange(advice.Order, 10, 40);
        Assert.Contains("500 of the 500 on order are overdue", Assert.Single(advice.Check));
    }

    [Fact]
    public void A_supplier_that_has_slowed_is_named_and_planned_for_as_it_now_is()
    {
        var purchases = Enumerable.Range(0, 19).Select(week => Came("a", 7 * week, after: week < 13 ? 2 : 6));

        var suppliers = SupplierFit.Learn([.. purchases], Sales, Terms);

        Assert.Equal(
            "its supplier has slowed: orders used to take 2 days, and since 2022-04-04 they have taken 6 days",
            suppliers.SlowdownOf("a")
        );
        Assert.Equal(6, suppliers.Scenario.Items["a"].LeadTime);
    }

    [Fact]
    public void Items_of_no_named_supplier_keep_their_own_lead_times()
    {
        var purchases = Enumerable
            .Range(0, 6)
            .SelectMany(week => new[] { Came("a", 7 * week, after: 2), Came("b", 7 * week, after: 9) });

        var items = SupplierFit
            .Learn([.. purchases.Select(line => line with { Supplier = null })], Sales, Terms)
            .Scenario.Items;

        Assert.Equal((2, 9), (items["a"].LeadTime, items["b"].LeadTime));
    }

    [Fact]
    public void An_item_with_no_lines_and_no_lead_time_is_expected_to_take_as_long_as_the_others()
    {
        var purchases = Enumerable.Range(0, 6).Select(week => Came("a", 7 * week, after: 4));

        var scenario = SupplierFit
            .Learn([.. purchases], Sales, Terms with { Inventory = new() { FillRate = 0.95 } })
            .Scenario;

        Assert.Equal(4, scenario.Plan().For("b").Scenario.Inventory.LeadTime);
    }

    [Fact]
    public void A_line_that_is_planned_far_ahead_is_neither_lost_nor_on_its_way()
    {
        var timely = Enumerable
            .Range(0, 3)
            .Select(week => Came("a", 7 * week, after: 5) with { Due = Date((7 * week) + 5) });
        var suppliers = SupplierFit.Learn(
            [.. timely, Open("a", 30, units: 500) with { Due = Date(200) }],
            Sales,
            Terms
        );

        var advice = History
            .Learn(suppliers.Scenario.Plan(), Sales)
            .Advise(suppliers.WithOpenOrders(new("a", OnHand: 0)));

        Assert.Equal((5, 500, 0), (advice.LeadTime, advice.OnOrder, advice.Overdue));
        Assert.InRange(advice.Order, 10, 20);
    }

    [Fact]
    public void A_lead_time_counts_trading_days_or_weeks_as_the_log_does()
    {
        int LeadTime(Func<int, DateTimeOffset> dateOf) =>
            SupplierFit
                .Learn(
                    [.. Enumerable.Range(0, 4).Select(week => Came("a", 7 * week, after: 14))],
                    [Series(0, new int[50], dateOf)],
                    Terms
                )
                .Scenario.Items["a"]
                .LeadTime;

        Assert.Equal(
            (14, 10, 2),
            (LeadTime(Day), LeadTime(index => Day((index / 5 * 7) + (index % 5))), LeadTime(Week))
        );
    }

    private static DateOnly Date(int day) => DateOnly.FromDateTime(Day(day).Date);

    private static Purchase Open(string key, int day, int units) => new(key, Date(day), units) { Supplier = "Acme" };

    private static Purchase Came(string key, int day, int after) =>
        Open(key, day, units: 0) with
        {
            Received = Date(day + after),
        };
}
