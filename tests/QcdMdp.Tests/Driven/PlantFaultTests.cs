using QcdMdp.Streaming;

namespace QcdMdp.Tests.Driven;

/// <summary>A driven plant whose functions fail, or give costs that are not finite.</summary>
public class PlantFaultTests
{
    private static readonly int[] Servers = [.. Enumerable.Range(1, 10)];

    [Theory]
    [InlineData("throws", "step threw 'InvalidOperationException: broken' for state '13'")]
    [InlineData("NaN", "step gave a cost of NaN for state '13'")]
    [InlineData("empty", "actions is empty in state '13'")]
    [InlineData("null", "actions threw")]
    [InlineData("endless", "actions gives more than 10000")]
    public void A_failing_function_costs_one_decision(string fault, string reason)
    {
        var plant = new DrivenPlant<int, int>(
            state =>
                (state, fault) switch
                {
                    (13, "empty") => [],
                    (13, "null") => null,
                    (13, "endless") => Enumerable.InfiniteSequence(0, 1),
                    _ => Servers,
                },
            (state, servers, load) =>
                (state, fault) switch
                {
                    (13, "throws") => throw new InvalidOperationException("broken"),
                    (13, "NaN") => (0, double.NaN),
                    _ => (0, Math.Abs(servers - load)),
                }
        );
        var controller = plant.CreateController("web");

        var decisions = new[] { 0, 13, 0 }.Select(state => controller.Next(state, 3)).ToList();

        Assert.Equal([true, false, true], decisions.Select(decision => decision.HasAction));
        Assert.Equal(
            (NoticeKind.PlantFault, "web", 2),
            (decisions[1].Notice.Kind, decisions[1].Notice.Key, decisions[1].Notice.Step)
        );
        Assert.Contains(reason, decisions[1].Notice.Reason);
        Assert.Throws<InvalidOperationException>(() => decisions[1].Action);
        Assert.Equal(3, decisions[2].Action);
    }

    [Fact]
    public void A_ruin_that_no_action_avoids_leaves_the_other_costs_in_force()
    {
        var plant = new DrivenPlant<int, int>(
            _ => Servers,
            (_, servers, load) =>
                (0, load > 45 ? double.PositiveInfinity : servers + Math.Max(0, load - (10 * servers)))
        );
        var controller = plant.CreateController();

        var random = new Random(1);

        var actions = Enumerable
            .Range(0, 300)
            .Select(_ => controller.Next(0, random.Next(10) == 0 ? 50 : 38).Action)
            .ToList();

        Assert.All(actions[200..], action => Assert.InRange(action, 4, 5));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_failure_that_is_only_imagined_is_avoided_with_a_notice(bool throws)
    {
        // Orders that would take the stock above 8 break the function.
        var plant = new DrivenPlant<double, int>(
            _ => Enumerable.Range(0, 9),
            (stock, order, demand) =>
                stock + order <= 8 ? (Math.Max(0, stock + order - demand), Math.Abs(stock + order - demand))
                : throws ? throw new InvalidOperationException()
                : (double.NaN, 0)
        );
        var controller = plant.CreateController();

        var decision = Enumerable.Range(0, 40).Select(_ => controller.Next(2, 5)).ToList()[^1];

        Assert.Equal(3, decision.Action);
        Assert.Contains("only imagined", decision.Notice.Reason);
        Assert.False(controller.Next(double.NaN, 5).HasAction);
    }

    [Fact]
    public void A_state_that_cannot_be_printed_or_compared_costs_one_decision()
    {
        var controller = new DrivenPlant<Fragile, int>(
            _ => Servers,
            (state, _, _) => (state, state.Share)
        ).CreateController();

        Assert.Equal(
            [false, false, true],
            new[] { 0, 13, 1 }.Select(servers => controller.Next(new Fragile(servers), 1).HasAction)
        );
    }

    [Fact]
    public void An_infinite_cost_is_avoided()
    {
        var plant = new DrivenPlant<int, int>(
            _ => Servers,
            (_, servers, _) => (0, servers < 7 ? double.PositiveInfinity : servers)
        );

        Assert.Equal(7, plant.CreateController().Next(0, 1).Action);
    }

    private sealed record Fragile(int Servers)
    {
        public int Share => 12 / Servers;

        public override int GetHashCode() => Servers == 13 ? throw new InvalidOperationException() : Servers;
    }
}
