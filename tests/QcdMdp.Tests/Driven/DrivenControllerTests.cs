using CsCheck;
using MathNet.Numerics.Distributions;
using QcdMdp.Streaming;

namespace QcdMdp.Tests.Driven;

public class DrivenControllerTests
{
    private static readonly int[] Servers = [.. Enumerable.Range(1, 10)];

    private static DrivenPlant<double, int> Queue => new(_ => Servers, QueueStep);

    [Fact]
    public void A_steady_load_gets_the_servers_that_it_needs()
    {
        var plant = new DrivenPlant<double, int>(
            actions: queue => Enumerable.Range(1, 10),
            step: (queue, servers, load) =>
            {
                var waiting = Math.Max(0, queue + load - (10 * servers));
                return (waiting, servers + (0.2 * waiting));
            }
        );
        var controller = plant.CreateController();

        var last = Enumerable.Range(0, 100).Select(_ => controller.Next(0, 39.5)).ToList()[^1];

        Assert.Equal(4, last.Action);
        Assert.Equal(39.5, last.Forecast, tolerance: 0.5);
        Assert.Equal(4, controller.Explain().MinBy(choice => choice.ExpectedCost).Action);
    }

    [Theory]
    [InlineData(1e-9, 0)]
    [InlineData(1, -500)]
    [InlineData(1e12, 0)]
    [InlineData(1, 1e9)]
    public void A_shift_raises_an_alarm_with_its_date_and_levels_at_any_scale(double scale, double origin)
    {
        var controller = Following().CreateController();
        var random = new Random(2);

        var decisions = Enumerable
            .Range(1, 700)
            .Select(step => controller.Next(0, origin + (scale * Normal.Sample(random, step > 500 ? 130 : 100, 4))))
            .ToList();

        var change = decisions.First(decision => decision.Alarm).Change.Value;
        Assert.InRange(change.FirstStep, 500, 502);
        Assert.Equal(100, (change.LevelBefore - origin) / scale, tolerance: 4);
        Assert.InRange((change.LevelAfter - origin) / scale, 115, 140);
        Assert.Equal(130, (decisions[^1].Forecast - origin) / scale, tolerance: 5);
    }

    [Theory]
    [InlineData(24, false)]
    [InlineData(288, false)]
    [InlineData(2016, false)]
    [InlineData(288, true)]
    public void A_cycle_is_learned_whether_named_or_not(int length, bool isNamed)
    {
        var plant = new DrivenPlant<int, int>(_ => [0], (_, _, _) => (0, 0))
        {
            Cycles = isNamed ? [length] : null,
            Horizon = 1,
        };
        var controller = plant.CreateController();
        var random = new Random(3);
        double Mean(int step) => step % length < length / 3 ? 200 : 50;
        var steps = Math.Max(2000, 6 * length);

        var forecasts = Enumerable
            .Range(0, steps)
            .Select(step => controller.Next(0, Normal.Sample(random, Mean(step), 5)).Forecast)
            .ToList();

        // The step at which the last cycle falls from 200 to 50 is foreseen.
        var fall = (((steps / length) - 1) * length) + (length / 3);
        Assert.InRange(forecasts[fall - 1], 25, 100);
    }

    [Fact]
    public void One_spike_has_no_echo()
    {
        var (controller, random) = (Following().CreateController(), new Random(1));

        var forecasts = Enumerable
            .Range(0, 2500)
            .Select(step => controller.Next(0, step == 500 ? 1e6 : Normal.Sample(random, 45, 2)).Forecast)
            .ToList();

        Assert.All(forecasts[700..], forecast => Assert.InRange(forecast, 35, 60));
    }

    [Fact]
    public void Any_signals_give_an_action_and_a_finite_forecast()
    {
        var signals = Gen.OneOf(
            0,
            0,
            1,
            -1,
            35.5,
            1e-300,
            1e90,
            -1e90,
            double.MaxValue,
            double.NaN,
            double.PositiveInfinity
        );

        signals
            .Array[1, 60]
            .Seeded()
            .Sample(values =>
            {
                var controller = Queue.CreateController();
                Assert.All(values.Select(value => controller.Next(0, value)), decision =>
                    Assert.True(decision.HasAction && double.IsFinite(decision.Forecast), $"{decision}")
                );
            });
    }

    [Fact]
    public void A_count_is_never_tried_as_a_fraction_or_below_zero()
    {
        var tried = new HashSet<double>();
        var plant = new DrivenPlant<int, int>(_ => [0], (_, _, load) => (0, tried.Add(load) ? 1 : 0));
        var (controller, random) = (plant.CreateController(), new Random(4));

        for (var step = 0; step < 200; step++)
        {
            controller.Next(0, Poisson.Sample(random, 2));
        }

        Assert.Contains(5, tried);
        Assert.All(tried, load => Assert.True(load >= 0 && double.IsInteger(load)));
    }

    [Theory]
    [InlineData(1, 200)]
    [InlineData(8, 1600)]
    [InlineData(24, 4800)]
    [InlineData(24, 20_000)]
    public void No_decision_takes_more_calls_than_stated(int horizon, int maxCalls)
    {
        var calls = 0;
        var plant = new DrivenPlant<double, int>(
            _ => Enumerable.Range(0, 300),
            (queue, servers, load) =>
            {
                calls++;
                return QueueStep(queue, servers, load);
            }
        )
        {
            Horizon = horizon,
            MaxCalls = maxCalls,
        };
        var (controller, random) = (plant.CreateController(), new Random(5));

        for (var step = 0; step < 200; step++)
        {
            calls = 0;
            controller.Next(0, 3000 * random.NextDouble());
            Assert.InRange(calls, 1, maxCalls);
        }
    }

    [Fact]
    public void A_restart_or_a_question_at_any_step_changes_no_decision()
    {
        var (steady, restarted) = (Queue.CreateController("a"), Queue.CreateController("a"));
        var random = new Random(6);

        for (var step = 0; step < 500; step++)
        {
            var load = step % 37 == 0 ? double.NaN : (step > 300 ? 50 : 10) + (step % 12) + (5 * random.NextDouble());
            restarted = Queue.RestoreController("a", restarted.Save());
            Assert.Equal(steady.Next(step % 7, load), restarted.Next(step % 7, load));
            restarted.Explain();
        }

        Assert.Equal(steady.Save(), restarted.Save());
    }

    [Fact]
    public void State_of_another_key_or_horizon_is_refused()
    {
        var saved = Queue.CreateController("a").Save();
        var shorter = new DrivenPlant<double, int>(_ => Servers, QueueStep) { Horizon = 5 };

        Assert.Contains(
            "another key",
            Assert.Throws<StateException>(() => Queue.RestoreController("b", saved)).Message
        );
        Assert.Contains(
            "horizon and cycles",
            Assert.Throws<StateException>(() => shorter.RestoreController("a", saved)).Message
        );
    }

    [Fact]
    public void Wrong_settings_are_refused_together()
    {
        var plant = new DrivenPlant<double, int>(_ => Servers, QueueStep) { MaxCalls = 10, Cycles = [1] };

        var message = Assert.Throws<ScenarioException>(plant.CreateController).Message;

        Assert.Contains("MaxCalls is 10", message);
        Assert.Contains("Cycles[0] is 1", message);
    }

    [Fact]
    public void A_trace_is_priced_beside_a_rule()
    {
        var trace = Enumerable.Repeat(38.0, 200).Append(double.NaN).Append(38);

        var price = Queue.Price(start: 0, trace, rule: (_, _) => 10, warmUp: 100);

        // Four servers leave nothing waiting.
        Assert.Equal((101, 4, 10, 0.4), (price.Steps, price.Cost, price.RuleCost, price.Ratio));
    }

    [Fact]
    public void The_function_gives_a_table_for_each_regime_of_the_signal()
    {
        var plant = new DrivenPlant<int, string>(
            wear => wear == 0 ? ["run"] : ["run", "mend"],
            (wear, action, shock) => action == "mend" ? (0, 5) : (Math.Min(2, wear + (int)shock), wear + shock)
        );

        var calm = plant.Tabulate([0, 1, 2], [(0, 0.9), (1, 0.1)]);
        var rough = plant.Tabulate([0, 1, 2], [(0, 0.2), (1, 0.8)]);
        var plan = new Scenario { ChangeProbability = 0.01, Regimes = [new("calm", calm), new("rough", rough)] }.Plan();

        // Worn out, running costs over 2 a step for ever, and mending 5 once.
        Assert.Equal(1, plan.CreateController().Observe(new Observation("m", 1, 1, 0, 2)).Action);
        Assert.Contains(
            "not among the states",
            Assert.Throws<ScenarioException>(() => plant.Tabulate([0, 1], [(1, 1)])).Message
        );
    }

    private static DrivenPlant<int, int> Following() => new(_ => [0], (_, _, _) => (0, 0));

    private static (double, double) QueueStep(double queue, int servers, double load)
    {
        var waiting = Math.Max(0, queue + load - (10 * servers));
        return (waiting, servers + (0.2 * waiting));
    }
}
