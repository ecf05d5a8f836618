using System.Reactive.Subjects;

namespace QcdMdp.Streaming.Tests;

/// <summary>One key's state as bytes, and a change of plan under a running set.</summary>
public class KeyStateTests
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();
    private static readonly Observation StockOut = new("a", 1, 0, 5, 0);

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void A_processor_that_keeps_only_bytes_gets_the_same_decisions(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        var observations = Pipeline.Simulate(plan, items: 4, steps: 200);
        var store = new Dictionary<string, byte[]>();
        var decisions = new List<Decision>();
        foreach (var observation in observations)
        {
            var controller = store.TryGetValue(observation.Key, out var saved)
                ? plan.RestoreController(observation.Key, saved)
                : plan.CreateController(observation.Key);
            Assert.True(controller.TryReceive(observation, notices: null, out var decision));
            decisions.Add(decision);
            store[observation.Key] = controller.Save();
        }

        Assert.Equal(Pipeline.Run(plan, observations).Decisions, decisions);
    }

    [Fact]
    public void Bytes_that_are_damaged_or_of_another_key_or_scenario_are_refused()
    {
        var controller = Plan.CreateController("a");
        controller.TryReceive(StockOut, notices: null, out _);
        var saved = controller.Save();

        for (var place = 0; place < saved.Length; place++)
        {
            var changed = saved.ToArray();
            changed[place] ^= 0x41;
            Assert.Throws<StateException>(() => Plan.RestoreController("a", changed));
            Assert.Throws<StateException>(() => Plan.RestoreController("a", saved.AsSpan(..place)));
        }

        Assert.Throws<StateException>(() => Plan.RestoreController("b", saved));
        var refusal = Assert.Throws<StateException>(() =>
            Scenarios.WithMeans(2, 7).Plan().RestoreController("a", saved)
        );
        Assert.Contains("another scenario", refusal.Message);
    }

    [Fact]
    public void A_new_plan_keeps_what_was_learned_and_orders_for_the_new_costs()
    {
        var set = new ControllerSet(Plan);
        using var source = new Subject<Observation>();
        var decisions = new List<Decision>();
        source.Control(set).Subscribe(decisions.Add);
        source.OnNext(StockOut);

        set.ChangePlan(
            (Scenarios.Paper with { Inventory = Scenarios.Paper.Inventory with { ShortageCost = 900 } }).Plan()
        );
        source.OnNext(Observation.Request("a", 1, 0));

        // For Poisson(2), P(demand ≤ 5) = 0.983 and P(demand ≤ 6) = 0.995. The critical ratio is now 0.994.
        Assert.Equal([5, 6], decisions.Select(decision => decision.Action));
        Assert.Equal(decisions[0].Statistic, decisions[1].Statistic);
    }

    [Fact]
    public void A_plan_with_other_regimes_is_refused_and_changes_nothing()
    {
        var set = new ControllerSet(Plan);
        set.TryReceive(StockOut, notices: null, out _);
        var before = set.SaveKey("a");

        Assert.Throws<StateException>(() => set.ChangePlan(Scenarios.WithMeans(2, 7).Plan()));

        Assert.Same(Plan, set.Plan);
        Assert.Equal(before, set.SaveKey("a"));
    }
}
