using QcdMdp.Control;
using QcdMdp.Models;

namespace QcdMdp.Tests.Safety;

/// <summary>
/// A plant that stays in state 0 or 1 by chance alone. Waiting costs 1, watching 3 and mending 2. Only watching tells
/// the regimes apart, and mending is forbidden in state 0.
/// </summary>
public class SafeguardTests
{
    private const int Wait = 0;
    private const int Watch = 1;
    private const int Mend = 2;

    private static readonly ControllerSettings AlwaysProbing = new() { ProbeThreshold = 0, AlarmThreshold = 1e200 };

    public static TheoryData<string> Controllers => ["two-threshold", "recurring", "adaptive"];

    [Theory]
    [MemberData(nameof(Controllers))]
    public void The_cheapest_action_that_is_allowed_is_taken(string kind)
    {
        var controller = Of(kind).Plan().CreateController();
        int ActionFrom(int state, params int[] allowed) =>
            controller.Observe(Observation.Request("a", 0, state) with { Allowed = allowed }).Action;

        Assert.Equal(
            [Mend, Watch, Mend],
            [ActionFrom(1, Watch, Mend), ActionFrom(0, Mend, Watch), ActionFrom(0, Mend)]
        );
        Assert.Contains("allowed is empty", Assert.Throws<ArgumentException>(() => ActionFrom(0)).Message);
        Assert.Contains(
            "allowed is 3, but must be from 0 to 2",
            Assert.Throws<ArgumentException>(() => ActionFrom(0, 3)).Message
        );
    }

    [Theory]
    [MemberData(nameof(Controllers))]
    public void A_forbidden_action_that_happened_gets_a_decision_and_a_notice(string kind)
    {
        var notices = new Notices();

        var isDecided = Of(kind)
            .Plan()
            .CreateController()
            .TryReceive(new Observation("a", 1, 0, Mend, 1), notices, out var decision);

        Assert.True(isDecided);
        Assert.Equal((1, 1, false), (decision.Step, decision.State, decision.Alarm));
        Assert.Contains(
            "action 2 was taken in state 0, where the scenario does not allow it",
            Assert.Single(notices).Reason
        );
    }

    [Theory]
    [MemberData(nameof(Controllers))]
    public void A_reason_gives_names_a_belief_and_each_actions_cost(string kind)
    {
        var controller = Of(kind).Plan().CreateController();

        var plain = controller.Observe(new Observation("a", 1, 0, Wait, 1));
        var explained = controller.Observe(Observation.Request("a", 1, 1) with { Explain = true });

        // Waiting for ever costs 1 / (1 − 0.9).
        var reason = explained.Reason;
        Assert.Equal(plain, explained with { Reason = null });
        Assert.Equal((kind == "two-threshold" ? "watch" : "wait", "wait"), (reason.Action, reason.WithoutProbing));
        Assert.Equal(
            [("wait", 10), ("watch", 12), ("mend", 11)],
            reason.Costs.Select(cost => (cost.Key, Math.Round(cost.Value, 6)))
        );
        Assert.Equal(1, reason.Belief.Values.Sum(), precision: 9);
        Assert.Equal(kind == "adaptive" ? 1 : 0.99, reason.Belief["calm"], tolerance: 1e-3);
    }

    [Theory]
    [InlineData(null, 1000)]
    [InlineData(0.0, 0)]
    [InlineData(0.01, 0)]
    [InlineData(0.1, 55)]
    public void Probes_spend_no_more_than_their_budget(double? budget, int probes)
    {
        // A probe costs 2 more. In 1,000 steps a budget of 0.1 gives 100, and it starts with 10.
        var plan = Scenario
            .Parse((Of("two-threshold") with { Controller = AlwaysProbing with { ProbeBudget = budget } }).ToJson())
            .Plan();
        var controller = plan.CreateController("a");
        var actions = new List<int> { Wait };

        for (var step = 0; step < 1000; step++)
        {
            controller = plan.RestoreController("a", controller.Save());
            actions.Add(controller.Step(0, actions[^1], 0));
        }

        Assert.InRange(actions.Count(action => action == Watch), probes - (budget == 0.1 ? 1 : 0), probes);
    }

    [Theory]
    [InlineData(0, 0, true)]
    [InlineData(0, 0.001, false)]
    [InlineData(0.1, 0, false)]
    public void Planning_warns_where_one_reading_can_switch_for_good(double chanceWhenCalm, double outliers, bool warns)
    {
        var scenario = Of("two-threshold") with
        {
            Regimes = [new("calm", Mdp(chanceWhenCalm)), new("rough", Mdp(0.8))],
            Controller = AlwaysProbing with { OutlierProbability = outliers },
        };

        Assert.Equal(warns, scenario.Plan().Notes.Any(note => note.Contains("one wrong reading")));
    }

    private static FiniteMdp Mdp(double chanceWhenWatched) =>
        new(
            ["fine", "worn"],
            ["wait", "watch", "mend"],
            (_, action) =>
                action == Watch ? [(0, 1 - chanceWhenWatched), (1, chanceWhenWatched)] : [(0, 0.5), (1, 0.5)],
            (state, action) =>
                action switch
                {
                    Wait => 1,
                    Watch => 3,
                    _ => state == 0 ? null : 2,
                }
        );

    private static Scenario Of(string kind) =>
        new()
        {
            Discount = 0.9,
            Regimes = [new("calm", Mdp(0.2)), new("rough", Mdp(0.8))],
            ChangeProbability = kind == "two-threshold" ? 0.01 : null,
            RegimeTransitions =
                kind == "recurring"
                    ?
                    [
                        [0.99, 0.01],
                        [0.01, 0.99],
                    ]
                    : null,
            Controller = kind switch
            {
                "recurring" => new() { Type = ControllerType.Optimal },
                "adaptive" => new() { Type = ControllerType.Adaptive },
                _ => AlwaysProbing,
            },
        };
}
