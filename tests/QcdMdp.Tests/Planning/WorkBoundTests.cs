using QcdMdp.Control;
using QcdMdp.Evaluation;
using QcdMdp.Models;

namespace QcdMdp.Tests.Planning;

/// <summary>Horizons of a million steps, over which value iteration cannot wait for its bounds to meet.</summary>
public class WorkBoundTests
{
    private const int Cells = 8;

    private static readonly Scenario Corridor = new()
    {
        Discount = 0.999999,
        ChangeProbability = 1e-9,
        Regimes = [Floor("dry", slip: 0), Floor("icy", slip: 0.1)],
    };

    [Fact]
    public void A_corridor_with_a_very_rare_change_is_evaluated()
    {
        var result = Evaluator.Evaluate(Corridor);

        // Seven steps reach the goal. On a dry floor nothing leaves it.
        Assert.Equal(7, result.Policies["optimal"].NoChangeCost.Value, tolerance: 0.001);
        Assert.InRange(result.LowerBound.Value / result.Policies["optimal"].Cost, 0.999, 1 + 1e-9);
    }

    [Fact]
    public void Its_optimal_controller_walks_to_the_goal()
    {
        var plan = (Corridor with { Controller = new() { Type = ControllerType.Optimal } }).Plan();

        Assert.All(Enumerable.Range(0, Cells - 1), cell => Assert.Equal(1, plan.ActionAt(cell, statistic: 0)));
    }

    // Each step outside the last cell costs 1. A slip lands anywhere.
    private static Regime Floor(string name, double slip)
    {
        static int Aim(int cell, int action) => cell == Cells - 1 ? cell : Math.Max(0, cell + (2 * action) - 1);
        return new(
            name,
            new FiniteMdp(
                [.. Enumerable.Range(0, Cells).Select(cell => $"cell{cell}")],
                ["back", "on"],
                (cell, action, next) => (slip / Cells) + (next == Aim(cell, action) ? 1 - slip : 0),
                (cell, _) => cell == Cells - 1 ? 0 : 1
            )
        );
    }
}
