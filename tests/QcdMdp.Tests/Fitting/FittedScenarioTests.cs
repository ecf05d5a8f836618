using System.Text.Json.Nodes;
using CsCheck;
using QcdMdp.Backtesting;
using QcdMdp.Inventory;
using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Fitting;

/// <summary>What a fitted scenario does for its controllers, and its file.</summary>
public class FittedScenarioTests
{
    private static readonly DemandSeries[] Seasonal = Items(60, 156, Week, (item, week) =>
        (2 + item) * Summer(week, 0.7)
    );

    [Fact]
    public void With_a_lead_time_it_orders_for_the_season_to_come()
    {
        // One who knew each mean and had no lead time would pay about 1.755 √mean a period.
        var floor = Seasonal
            .Index()
            .Sum(item =>
                item.Item.Times.Skip(104).Sum(week => 1.755 * Math.Sqrt((2 + item.Index) * Summer(week, 0.7)))
            );

        Assert.InRange(AdaptiveCost(Seasonal, warmUp: 104) / floor, 0.95, 1.15);
        Assert.InRange(
            AdaptiveCost(Seasonal, 104, leadTime: 4) / AdaptiveCost(Seasonal, 104, fit: false, leadTime: 4),
            0,
            0.7
        );
    }

    [Fact]
    public void Items_that_hardly_ever_sell_are_hardly_stocked()
    {
        const int WarmUp = 90;
        var random = new Random(1);
        int Sale(int day) => random.NextDouble() < 0.01 ? random.GetItems([1, 2, 3, 5], 1)[0] : 0;
        DemandSeries[] items =
        [
            .. Enumerable.Range(0, 200).Select(item => Series(item, [.. Enumerable.Range(0, 400).Select(Sale)], Day)),
        ];

        var neverStocking = 9.0 * items.Sum(item => item.Demand.Skip(WarmUp).Sum().Value);

        Assert.InRange(AdaptiveCost(items, WarmUp) / neverStocking, 0.9, 1.5);
    }

    [Fact]
    public void Where_dead_items_revive_and_then_sell_well_probing_goes_on()
    {
        LongTests.SkipUnlessAsked();
        const int WarmUp = 120;

        // Each item is alive for 60 days in every 120, from a day of its own.
        var items = Items(100, 480, Day, (item, day) => ((day - FirstMonday).Days + (7 * item)) % 120 < 60 ? 2 : 0);

        var fillRate = Backtest.Run(items, Scenarios.Adaptive, new() { WarmUp = WarmUp }).Policies["adaptive"].FillRate;

        Assert.InRange(fillRate, 0.8, 1);
    }

    [Fact]
    public void A_new_key_is_stocked_as_the_logs_items_needed()
    {
        var plan = DemandFit.Learn(Items(30, 60, Day, (_, _) => 20), Scenarios.Adaptive).Scenario.Plan();

        // The 90% quantile of Poisson(20) is 26.
        Assert.InRange(plan.CreateController("new").Observe(Observation.Request("new", 0, 0)).Action, 20, 27);
    }

    [Fact]
    public void A_new_keys_first_order_follows_the_season_of_its_request()
    {
        var items = Items(30, 110, Week, (_, week) => 100 * Summer(week, 0.7));
        var plan = DemandFit.Learn(items, Scenarios.Adaptive).Scenario.Plan();
        int FirstOrder(int week) =>
            plan.CreateController("new").Observe(Observation.Request("new", 0, 0) with { Time = Week(week) }).Action;

        // Demand is 30 in mid-January and 170 in mid-July.
        Assert.InRange(FirstOrder(week: 157), 30, 45);
        Assert.InRange(FirstOrder(week: 183), 165, 200);
    }

    [Fact]
    public void A_key_keeps_its_level_when_its_scenario_first_learns_the_time_of_year()
    {
        const int MidJuly = 132;
        var item = Seasonal[^1];
        var unfitted = Scenarios.Adaptive.Plan().CreateController(item.Key);
        Replay(unfitted, Cut(item, MidJuly));
        var fitted = DemandFit.Learn(Seasonal, Scenarios.Adaptive).Scenario.Plan();

        var decisions = Replay(fitted.RestoreController(item.Key, unfitted.Save()), item, afterStep: MidJuly);

        // Demand is 61 × 1.7 = 104, whose 90% quantile is 117. Counting the summer twice would give 190.
        Assert.InRange(Stocked(decisions[0]), 108, 140);
        Assert.DoesNotContain(decisions, decision => decision.Alarm);
    }

    [Fact]
    public void Another_future_changes_no_earlier_order_whenever_it_starts()
    {
        LongTests.SkipUnlessAsked();
        const int WarmUp = 30;
        var items = Seasonal[..8];
        IEnumerable<int?[]> OrdersUpTo(int last, IEnumerable<DemandSeries> series) =>
            Backtest
                .Run([.. series], Scenarios.Adaptive, new() { WarmUp = WarmUp })
                .Items.Select(item => item.Orders.Take(last + 1).ToArray());

        Gen.Int[WarmUp, 150].Seeded().Sample(AssertUnchanged, iter: 25, threads: 1);

        void AssertUnchanged(int from)
        {
            var altered = items.Select(item =>
                item with
                {
                    Demand = [.. item.Demand.Select((units, at) => at < from ? units : 500)],
                }
            );
            var cutShort = items.Select(item => Cut(item, from + 1));
            Assert.Equal(OrdersUpTo(from, items), OrdersUpTo(from, altered));
            Assert.Equal(OrdersUpTo(from, items), OrdersUpTo(from, cutShort));
        }
    }

    [Fact]
    public void Items_that_first_sell_later_change_no_earlier_order()
    {
        const int LaunchDay = 100;
        var items = Items(60, 150, Day, (item, day) =>
            item < 30 || day >= Day(LaunchDay) ? 0.02 * (1 + (item % 30)) : 0
        );
        IEnumerable<int?[]> EarlyOrders(DemandSeries[] series) =>
            Backtest
                .Run(series, Scenarios.Adaptive, new() { WarmUp = 40 })
                .Items.Take(30)
                .Select(item => item.Orders.Take(LaunchDay).ToArray());

        Assert.Equal(EarlyOrders(items[..30]), EarlyOrders(items));
    }

    [Fact]
    public void Its_file_gives_the_same_decisions_and_keeps_each_items_own_costs()
    {
        var dear = Scenarios.Adaptive.Inventory with { ShortageCost = 50, PackSize = 6 };
        var scenario = Scenarios.Adaptive with
        {
            Items = new Dictionary<string, InventorySettings> { ["item-3"] = dear },
        };
        var fit = DemandFit.Learn(Seasonal, scenario);

        var fromFile = Scenario.Parse(fit.ToJson());

        Assert.Equal(scenario.Items, fromFile.Items);
        Assert.Equal(scenario.Plan().StateIdentity, fromFile.Plan().StateIdentity);
        Assert.All(Seasonal, item =>
            Assert.Equal(
                Replay(fit.Scenario.Plan().CreateController(item.Key), item),
                Replay(fromFile.Plan().CreateController(item.Key), item)
            )
        );
    }

    [Theory]
    [InlineData("version", "3", "learned.version is 3, and this release reads up to 2")]
    [InlineData("habits", """{"rises":{"rate":2}}""", "learned.habits.rises.rate is 2")]
    [InlineData("period", "\"fortnight\"", "learned.period is 'fortnight'")]
    [InlineData("seasons", """[{"year":[1,1]}]""", "learned.seasons[0].year must be 366 numbers, but has 2")]
    [InlineData("seasons", """[{"weekdays":[1,1,1,1,1,1,1]}]""", "learned.seasons[0].weekdays is not a known setting")]
    [InlineData("items", """{"a":{"season":5}}""", "learned.items['a'].season is 5")]
    [InlineData("prior", """{"level":-1}""", "learned.prior.level is -1")]
    public void A_learned_section_that_was_edited_wrongly_is_refused(string name, string value, string problem)
    {
        var file = JsonNode.Parse(DemandFit.Learn(Seasonal, Scenarios.Adaptive).ToJson());
        file["learned"][name] = JsonNode.Parse(value);

        Assert.Contains(problem, Assert.Throws<ScenarioException>(() => Scenario.Parse(file.ToJsonString())).Message);
    }

    [Fact]
    public void Any_log_gives_a_file_that_opens_and_sound_orders()
    {
        var demands = Gen.OneOf<int?>(null, 0, 0, 0, 1, 3, 100_000, 900_000_000).Array[1, 90].Array[1, 8];
        var calendars = Gen.OneOf<Func<int, DateTimeOffset>>(Day, Week, Month, null);
        Gen.Select(demands, calendars).Seeded().Sample(AssertSound, iter: 300);

        static void AssertSound(int?[][] demands, Func<int, DateTimeOffset> dateOf)
        {
            DemandSeries Item(int?[] demand, int number) =>
                new($"{number}", [1, .. demand])
                {
                    Offset = number,
                    Times = dateOf is null ? null : [.. Enumerable.Range(number, demand.Length + 1).Select(dateOf)],
                };

            DemandSeries[] items = [.. demands.Select(Item)];
            var plan = Scenario.Parse(DemandFit.Learn(items, Scenarios.Adaptive).ToJson()).Plan();
            var decisions = items.SelectMany(item => Replay(plan.CreateController(item.Key), item));
            Assert.All(decisions, decision => Assert.True(decision.Action >= 0 && double.IsFinite(decision.Statistic)));
        }
    }

    [Fact]
    public void A_step_under_learned_seasons_allocates_nothing()
    {
        var controller = DemandFit.Learn(Seasonal, Scenarios.Adaptive).Scenario.Plan().CreateController("item-9");
        void Trade(int from, int to)
        {
            for (var step = from; step < to; step++)
            {
                var sold = step % 50 < 25 ? 5 : step % 3 * 30;
                controller.Observe(new Observation("item-9", step, 5, sold, 5) { Time = Week(step) });
            }
        }

        var next = 1;
        Allocation.AssertNone(() => Trade(next, next += 200));
    }
}
