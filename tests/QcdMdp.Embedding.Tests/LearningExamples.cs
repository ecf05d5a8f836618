using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Logs;
using QcdMdp.Logs.Stock;
using QcdMdp.Models;
using QcdMdp.Ordering;
using QcdMdp.Planning;

namespace QcdMdp.Embedding.Tests;

/// <summary>The examples in the doc comments of what reads logs and learns from them.</summary>
public class LearningExamples
{
    private static readonly Scenario Adaptive = Scenario.Load(Repository.File("config/adaptive.json"));
    private static readonly DemandSeries TwentyADay = new("sku-1", [.. Enumerable.Repeat<int?>(20, 100)]);

    [Fact]
    public void A_ledger_is_read()
    {
        var path = Repository.File("config/logs/ledger.csv");

        using var log = Log.Open([path]);
        var items = log.Series();
        var observations = log.Observations();

        Assert.Contains("north/gloves", items.Select(item => item.Key));
        Assert.Equal(7, observations.First(month => month.Key == "north/gloves").NextState);
    }

    [Fact]
    public void A_plan_is_fitted_to_sales()
    {
        var scenario = Adaptive;
        using var log = Log.Open([Repository.File("config/logs/shop-sales.csv")]);

        var plan = DemandFit.Learn(log.Series(), scenario).Scenario.Plan();

        Assert.NotNull(plan.Scenario.Learned);
    }

    [Fact]
    public void A_stock_list_gives_each_item_its_terms()
    {
        var scenario = Adaptive;
        var stockPath = Repository.File("config/logs/shop-stock.csv");
        using var log = Log.Open([Repository.File("config/logs/shop-sales.csv")]);

        var stock = StockList.Read(stockPath, log.Series().Select(item => item.Key));
        var plan = DemandFit.Learn(log.Series(), stock.ApplyTo(scenario)).Scenario.Plan();

        Assert.Equal(12, plan.Scenario.Items["CF-102"].PackSize);
    }

    [Fact]
    public void A_history_advises()
    {
        var scenario = Adaptive;
        DemandSeries[] series = [TwentyADay];

        var plan = DemandFit.Learn(series, scenario).Scenario.Plan();
        var advice = History.Learn(plan, series).Advise(new StockLevel("sku-1", OnHand: 12));

        // Eight units make up a day's sales. Demand that never varies needs little more.
        Assert.InRange(advice.Order, 8, 12);
    }

    [Fact]
    public void A_controller_trades_through_recorded_demand()
    {
        var controller = Adaptive.Plan().CreateController("sku-1");
        var shelf = new RecordedShelf(TwentyADay, Adaptive.Inventory, ReportedDemand.SalesOnly);

        var order = controller.Observe(shelf.Request()).Action;
        while (shelf.Trade(order) is { } period)
        {
            order = controller.Observe(period).Action;
        }

        Assert.InRange(order, 19, 21);
    }

    [Fact]
    public void Regimes_are_fitted_to_transitions()
    {
        LongTests.SkipUnlessAsked();
        var path = Repository.File("config/logs/servers.csv");

        using var log = Log.Open([path]);
        var plan = RegimeFit.FromTransitions(log.Observations()).Scenario.Plan();

        Assert.Equal(2, plan.Scenario.Regimes.Count);
    }

    [Fact]
    public void A_machine_is_described_in_code()
    {
        var machine = new FiniteMdp(
            states: ["new", "worn", "broken"],
            actions: ["run", "mend"],
            outcomes: (state, action) => action == 1 ? [(0, 1.0)] : [(state, 0.9), (Math.Min(state + 1, 2), 0.1)],
            cost: (state, action) => action == 1 ? 5 : state * state
        );

        // Running worn costs 1 a step for about ten steps, which is more than mending at once.
        var scenario = new Scenario
        {
            Regimes = [new("usual", machine)],
            Controller = new() { Type = ControllerType.Adaptive },
        };
        Assert.Equal([0, 1, 1], Solver.PolicyIteration(scenario, regime: 0).Policy);
    }
}
