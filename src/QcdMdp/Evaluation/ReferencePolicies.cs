using QcdMdp.Planning;
using QcdMdp.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>The two policies that are not controllers: the oracle, which is told the regime, and acting at random.</summary>
internal static class ReferencePolicies
{
    public static MonteCarlo.Policy Oracle(SolvedModel solved) =>
        new(null, (plant, regime, _) => solved.Policy(regime)[Place(solved, plant)]);

    public static MonteCarlo.Policy Random(SolvedModel solved) => new(null, (plant, _, luck) =>
        {
            var model = solved.Model;
            var place = Place(solved, plant);
            if (solved.Scenario.Inventory is { } shelf)
            {
                var room = model.ActionCount(place) - 1;
                var pick = (int)(
                    luck * (room < shelf.SmallestOrder ? 1 : ((room - shelf.SmallestOrder) / shelf.PackSize) + 2)
                );
                return pick == 0 ? 0 : shelf.SmallestOrder + ((pick - 1) * shelf.PackSize);
            }

            var allowed = Enumerable
                .Range(0, model.ActionCount(place))
                .Where(action => model.Row(place, action) >= 0)
                .ToArray();
            return allowed[(int)(luck * allowed.Length)];
        });

    /// <summary>The exact expected cost of following <paramref name="policy"/>(regime) in each regime. A null policy is random.</summary>
    public static double Cost(SolvedModel solved, RegimeSampler sampler, Func<int, int[]?> policy)
    {
        var model = solved.Model;
        var discount = solved.Scenario.Discount;
        var after = sampler
            .Alternatives.Select(regime => StationaryProblem.Costs(model, regime, discount).Evaluate(policy(regime)))
            .ToArray();
        var first = StationaryProblem.Costs(model, 0, discount);
        return after.Length == 0
            ? first.Evaluate(policy(0))[0]
            : first.Evaluate(
                policy(0),
                solved.Scenario.AssumedChangeProbability,
                [.. after[0].Select((_, state) => after.Average(values => values[state]))]
            )[0];
    }

    private static int Place(SolvedModel solved, SimulatedPlant plant) =>
        ((int)(plant.Step % solved.Model.Phases) * solved.Model.PlantStates) + plant.Position;
}
