using System.Globalization;
using CsCheck;

namespace QcdMdp.Streaming.Tests;

/// <summary>Which observations count: requests, mistyped steps and real gaps.</summary>
public class StepOrderTests
{
    private const long WildStep = 2_000_000_000;

    private static readonly Plan Plan = Scenarios.Paper.Plan();

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void A_request_never_uses_up_a_step(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();

        var (decisions, notices) = Pipeline.Run(plan, Sale(1), Observation.Request("a", 2, 9), Sale(2), Sale(3));

        Assert.Equal([1, 2, 2, 3], decisions.Select(decision => decision.Step));
        Assert.Equal(Pipeline.Run(plan, Sales(1, 3)).Decisions[^1].Statistic, decisions[^1].Statistic);
        Assert.DoesNotContain(notices, notice => notice.Kind == NoticeKind.Repeated);
    }

    [Fact]
    public void A_demand_on_a_request_is_left_out_with_a_notice_that_says_how_to_send_it()
    {
        var request = Observation.Request("a", 0, 0);

        var (decisions, notices) = Pipeline.Run(Plan, request with { Demand = 19 });

        Assert.Equal(Pipeline.Run(Plan, request).Decisions, decisions);
        Assert.Equal(NoticeKind.DemandOnRequest, Assert.Single(notices).Kind);
        Assert.Contains("nextState", notices[0].Reason);
    }

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void After_a_wild_step_the_key_goes_on_as_if_it_had_never_come(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();

        var (decisions, notices) = Pipeline.Run(plan, [.. Sales(1, 20), Sale(WildStep), .. Sales(21, 40)]);

        Assert.Equal(
            Pipeline.Run(plan, Sales(1, 40)).Decisions,
            decisions.Where(decision => decision.Step != WildStep)
        );
        var notice = Assert.Single(notices, notice => notice.Kind == NoticeKind.WildStep);
        Assert.Contains("2000000000", notice.Reason);
    }

    [Fact]
    public void A_wild_first_step_is_undone_too()
    {
        var (decisions, _) = Pipeline.Run(Plan, [Sale(WildStep), .. Sales(1, 5)]);

        Assert.Equal(Pipeline.Run(Plan, Sales(1, 5)).Decisions, decisions[1..]);
    }

    [Fact]
    public void A_wild_step_is_undone_also_after_a_restart()
    {
        var controller = Plan.CreateController("a");
        Observation[] beforeRestart = [.. Sales(1, 5), Sale(WildStep)];
        foreach (var observation in beforeRestart)
        {
            controller.TryReceive(observation, notices: null, out _);
        }

        var restarted = Plan.RestoreController("a", controller.Save());

        Assert.True(restarted.TryReceive(Sale(6), notices: null, out var decision));
        Assert.Equal(Pipeline.Run(Plan, Sales(1, 6)).Decisions[^1], decision);
    }

    [Fact]
    public void A_real_long_jump_stands_against_repeats_and_stragglers()
    {
        Observation[] observations =
        [
            .. Sales(1, 5),
            .. Sales(100_000, 100_002),
            Sale(5),
            Sale(6),
            .. Sales(100_003, 100_020),
            .. Sales(7, 30),
            Sale(100_021),
        ];

        var (decisions, notices) = Pipeline.Run(Plan, observations);

        Assert.Equal(Pipeline.Run(Plan, [.. Sales(1, 5), .. Sales(100_000, 100_021)]).Decisions, decisions);
        Assert.DoesNotContain(notices, notice => notice.Kind == NoticeKind.WildStep);
    }

    // A step is a transition, or with a question mark a request. A minus sign marks one that gets no decision.
    [Theory]
    [InlineData("a skip of 30 is no jump", "1 31 -2")]
    [InlineData("a skip of 31 is one", "1 32 2")]
    [InlineData("a repeat from before the jump has no vote", "1 2 100 -2 -1 101")]
    [InlineData("but a request for the last step before it has", "1 2 100 2? 3")]
    [InlineData("nor has a repeat of the jump", "1 100 -100 101")]
    [InlineData("a step halfway is a straggler of the jump", "10 110 -60 111")]
    [InlineData("a step nearer to before it is not", "10 110 59")]
    [InlineData("any earlier step undoes a jump that only a request made", "10 110? 100")]
    [InlineData("seven votes can be undone", "1 100 101 102 103 104 105 106 -2 -3 -4 -5 -6 -7 8")]
    [InlineData("eight cannot", "1 100 101 102 103 104 105 106 107 -2 -3 -4 -5 -6 -7 -8 -9 -10")]
    public void Votes_on_a_jump_count_alike_with_a_restart_after_every_step(string rule, string steps)
    {
        var saved = Plan.CreateController("a").Save();
        foreach (var word in steps.Split(' '))
        {
            var step = long.Parse(word.Trim('-', '?'), CultureInfo.InvariantCulture);
            var observation = word.EndsWith('?') ? Observation.Request("a", step, 9) : Sale(step);
            var controller = Plan.RestoreController("a", saved);

            var isDecided = controller.TryReceive(observation, notices: null, out _);

            Assert.True(isDecided != word.StartsWith('-'), $"At {word}: {rule}.");
            saved = controller.Save();
        }
    }

    [Fact]
    public void A_request_does_not_hide_that_transitions_never_came()
    {
        var (_, notices) = Pipeline.Run(Plan, Sale(1), Observation.Request("a", 3, 9), Sale(4));

        var notice = Assert.Single(notices);
        Assert.Equal((NoticeKind.SkippedSteps, "a"), (notice.Kind, notice.Key));
        Assert.Contains("the last step seen was 1, so 2 never came", notice.Reason);
    }

    [Fact]
    public void A_key_that_begins_with_a_request_has_skipped_nothing() =>
        Assert.Empty(Pipeline.Run(Plan, Observation.Request("a", 20, 9), Sale(21)).Notices);

    [Fact]
    public void A_request_whose_stock_is_not_what_its_step_ended_in_gets_a_notice()
    {
        var (_, notices) = Pipeline.Run(Plan, Sale(1), Observation.Request("a", 1, 4));

        Assert.Equal(NoticeKind.StateMismatch, Assert.Single(notices).Kind);
    }

    [Fact]
    public void A_reset_leaves_its_own_step_open_and_the_earlier_ones_behind()
    {
        var reset = Observation.Request("a", 5, 9) with { Reset = true };

        var (decisions, _) = Pipeline.Run(Plan, reset, Sale(4), Sale(5));

        Assert.Equal([5, 5], decisions.Select(decision => decision.Step));
    }

    [Fact]
    public void A_reset_settles_a_jump()
    {
        var reset = Observation.Request("a", 100, 9) with { Reset = true };

        var (decisions, _) = Pipeline.Run(Plan, Sale(1), Sale(100), reset, Sale(2));

        Assert.Equal([1, 100, 100], decisions.Select(decision => decision.Step));
    }

    [Fact]
    public void Repeats_of_earlier_transitions_change_nothing_wherever_they_fall()
    {
        var expected = Pipeline.Run(Plan, Sales(1, 60)).Decisions;
        Gen.Int[0, 59].Array[60].Seeded().Sample(AssertUnchanged);

        void AssertUnchanged(int[] stepsBack)
        {
            var withRepeats = Sales(1, 60)
                .SelectMany((sale, index) => new[] { sale, Sale(Math.Max(1, sale.Step - stepsBack[index])) });
            Assert.Equal(expected, Pipeline.Run(Plan, [.. withRepeats]).Decisions);
        }
    }

    // The shelf opens and closes at 9, and is topped up by what it sells.
    private static Observation Sale(long step) => new("a", step, 9, (int)(step % 4), 9);

    private static Observation[] Sales(int first, int last) =>
        [.. Enumerable.Range(first, last - first + 1).Select(step => Sale(step))];
}
