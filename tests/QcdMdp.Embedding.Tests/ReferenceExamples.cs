using System.Buffers;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using System.Text;
using QcdMdp.Backtesting;
using QcdMdp.Control;
using QcdMdp.Detection;
using QcdMdp.Evaluation;
using QcdMdp.Files;
using QcdMdp.Forecasting;
using QcdMdp.Hindsight;
using QcdMdp.Inventory;
using QcdMdp.Planning;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Json;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Embedding.Tests;

/// <summary>The examples in the doc comments of the entry points.</summary>
public class ReferenceExamples
{
    // For the paper's first scenario, from tests/Shared/Reference.
    private const double OracleCost = 3832.68;
    private const double OptimalCost = 4392;

    private static readonly Scenario Shop = Scenario.Load(Repository.File("config/paper/n20-p100.json"));

    /// <summary>Sixty periods of 10, then sixty of 30.</summary>
    private static readonly DemandSeries[] Sales =
    [
        new("sku-1", [.. Enumerable.Repeat<int?>(10, 60), .. Enumerable.Repeat<int?>(30, 60)]),
    ];

    [Fact]
    public void A_scenario_is_built_in_code()
    {
        var scenario = new Scenario
        {
            Inventory = new() { HoldingCost = 1, ShortageCost = 9 },
            Controller = new() { Type = ControllerType.Adaptive },
        };
        var plan = scenario.Plan();

        Assert.Equal(9, plan.Scenario.Inventory.ShortageCost);
    }

    [Fact]
    public void A_plan_makes_a_controller()
    {
        var path = Repository.File("config/shop.json");

        var plan = Scenario.Load(path).Plan();
        var controller = plan.CreateController("sku-1");
        var order = controller.Step(state: 0, action: 5, nextState: 3);

        // The normal regime orders up to 5.
        Assert.Equal(2, order);
    }

    [Fact]
    public void A_set_is_saved()
    {
        var plan = Shop.Plan();
        var observations = Observable.Return(new Observation("sku-1", 1, 0, 5, 3));
        var decisions = new List<Decision>();

        var controllers = new ControllerSet(plan);
        using var run = observations.Control(controllers).Subscribe(decisions.Add);
        var snapshot = new MemoryStream();
        controllers.Save(snapshot);
        snapshot.Position = 0;
        var restored = ControllerSet.Restore(plan, snapshot);

        Assert.Equal(1, restored.Count);
    }

    [Fact]
    public void A_feed_runs_in_virtual_time()
    {
        var plan = Shop.Plan();
        var decisions = new List<Decision>();

        var clock = new HistoricalScheduler();
        var year = new SimulationOptions { Steps = 365, Interval = TimeSpan.FromDays(1) };
        using var run = SimulatedFeed.Run(plan, year, clock).Subscribe(step => decisions.Add(step.Decision));
        clock.Start();

        Assert.Equal(365, decisions[^1].Step);
    }

    [Fact]
    public void An_observation_is_read()
    {
        var json = """{"key":"sku-1","step":1,"state":0,"action":5,"nextState":3}"""u8;
        var problem = new ObservationReader().Read(json, out var observation);

        Assert.Null(problem);
        Assert.Equal(new Observation("sku-1", 1, 0, 5, 3), observation);
    }

    [Fact]
    public void An_event_is_read()
    {
        var json = """{"key":"sku-1","time":"2026-03-10T09:14:00","event":"sale","quantity":2}"""u8;
        var problem = new EventReader(TimeZoneInfo.Utc).Read(json, out var sale);

        Assert.Null(problem);
        Assert.Equal(2, sale.Quantity);
    }

    [Fact]
    public void A_message_is_written()
    {
        var buffer = new ArrayBufferWriter<byte>();
        MessageWriter.Write(buffer, new Observation("sku-1", 1, 0, 5, 3));
        var json = Encoding.UTF8.GetString(buffer.WrittenSpan);

        Assert.Equal("""{"key":"sku-1","step":1,"state":0,"action":5,"nextState":3}""", json);
    }

    [Fact]
    public void A_backtest_gives_the_saving()
    {
        var series = Sales;
        var scenario = Scenario.Load(Repository.File("config/adaptive.json"));

        var policies = Backtest.Run(series, scenario).Policies;
        var saving = policies["static"].Cost - policies["adaptive"].Cost;

        Assert.True(saving > 0);
    }

    [Fact]
    public void Looking_back_finds_the_rise()
    {
        var series = Sales;
        var scenario = Scenario.Load(Repository.File("config/adaptive.json"));

        var changes = LookBack.FindChanges(series, scenario);
        var rises = changes.Where(change => change.LevelAfter > change.LevelBefore);

        Assert.Equal(61, Assert.Single(rises).Step);
    }

    [Fact]
    public void The_evaluator_prices_each_policy()
    {
        var scenario = Shop;

        var policies = Evaluator.Evaluate(scenario).Policies;
        var costOfNotKnowing = policies["optimal"].Cost - policies["oracle"].Cost;

        Assert.Equal(OptimalCost - OracleCost, costOfNotKnowing, tolerance: 2);
    }

    [Fact]
    public void Monte_Carlo_gives_an_interval()
    {
        var plan = (Shop with { Controller = new() { Type = ControllerType.Optimal } }).Plan();

        var result = MonteCarlo.Run(plan, new() { Runs = 2000 });
        var (low, high) = result.Interval;

        Assert.InRange(OptimalCost, low, high);
    }

    [Fact]
    public void One_regime_is_solved()
    {
        var scenario = Shop;

        var solution = Solver.PolicyIteration(scenario, regime: 0);
        var orderWhenEmpty = solution.Policy[0];

        Assert.Equal(5, orderWhenEmpty);
    }

    [Fact]
    public void A_scenario_is_exported()
    {
        var scenario = Shop;
        using var folder = new TempFolder();
        var path = folder["shop.pomdpx"];

        using var file = File.CreateText(path);
        Pomdpx.Write(scenario, file);

        file.Close();
        Assert.Contains("<Discount>0.99</Discount>", File.ReadAllText(path));
    }

    [Fact]
    public void A_detector_of_your_own_raises_the_alarm()
    {
        var settings = new ControllerSettings
        {
            CustomDetector = _ => new StreakDetector(),
            ProbeThreshold = 1,
            AlarmThreshold = 2,
        };
        var controller = (Shop with { Controller = settings }).Plan().CreateController("sku-1");

        var alarms = Enumerable.Range(1, 3).Select(step => controller.Observe(new("sku-1", step, 0, 5, 0)).Alarm);

        Assert.Equal([false, false, true], alarms);
    }

    private sealed class StreakDetector : IDetector
    {
        public double Statistic { get; private set; }

        public void Update(Evidence evidence) => Statistic = evidence.LogRatios[0] > 0 ? Statistic + 1 : 0;

        public (int Alternative, long Step) Estimate() => (0, 1);

        public void Reset() => Statistic = 0;

        public void Save(BinaryWriter writer) => writer.Write(Statistic);

        public void Load(BinaryReader reader) => Statistic = reader.ReadDouble();
    }

    [Fact]
    public void A_forecaster_works_with_no_shelf()
    {
        var monday = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);

        var forecaster = new Forecaster();
        forecaster.Learn(new ObservedPeriod(Units: 12) { Time = monday });
        var enoughForAWeek = forecaster.ForecastTotal(periods: 7).Quantile(0.95);

        // Seven days of 12, and much doubt after only one.
        Assert.InRange(enoughForAWeek, 90, 200);
    }

    [Fact]
    public void A_calendar_closes_a_day()
    {
        var scenario = new Scenario
        {
            Inventory = new() { FillRate = 0.95 },
            Controller = new() { Type = ControllerType.Adaptive },
        };

        var calendar = new ShopCalendar([new CalendarRow(new DateOnly(2026, 12, 25)) { Closed = true }]);
        var plan = (scenario with { Calendar = calendar }).Plan();

        var eve = new Observation("a", 1, 0, 20, 5) { Time = new DateTimeOffset(2026, 12, 24, 0, 0, 0, default) };
        Assert.Equal(0, plan.CreateController("a").Observe(eve).Forecast);
    }
}
