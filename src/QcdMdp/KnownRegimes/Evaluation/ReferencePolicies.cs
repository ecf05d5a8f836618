using QcdMdp.Inventory;
using QcdMdp.Models;
using QcdMdp.Planning;
using QcdMdp.Recurring;
using QcdMdp.Simulation;

namespace QcdMdp.Evaluation;

/// <summary>
/// The two policies that are not controllers: the oracle, which is told the regime, and acting at random. Each has a
/// <see cref="ReferenceRule"/> for simulation, and an exact cost where there is no lead time.
/// </summary>
internal sealed class ReferencePolicies(SolvedModel solved)
{
    private readonly RegimeChain? _chain = RegimeChain.Of(solved.Scenario);

    // Null where regimes last, or under a lead time. The oracle then follows each regime's own policy.
    private readonly RegimeInView? _recurringOracle =
        RegimeChain.Of(solved.Scenario) is { } chain && !solved.HasLeadTime
            ? RegimeInView.Oracle(solved.Model, chain, solved.Scenario.Discount)
            : null;

    public int OracleAction(SimulatedPlant plant, int regime, double uniform) =>
        (_recurringOracle?.Policies[regime] ?? solved.NominalPolicy(regime))[ModelState(plant)];

    /// <summary>Any allowed action, with equal chance.</summary>
    public int RandomAction(SimulatedPlant plant, int regime, double uniform)
    {
        var model = solved.Model;
        var state = ModelState(plant);
        if (solved.Scenario.Inventory is { } inventory)
        {
            return RandomOrder(inventory, room: model.ActionCount(state) - 1, uniform);
        }

        var actions = Enumerable.Range(0, model.ActionCount(state));
        var allowed = actions.Where(action => model.IsAllowed(state, action)).ToArray();
        return allowed[(int)(uniform * allowed.Length)];
    }

    public double OracleCost() => _recurringOracle?.Cost ?? ExpectedCost(solved.NominalPolicy);

    public double RandomCost() =>
        _chain is null
            ? ExpectedCost(policyIn: _ => null)
            : RegimeInView.RandomCost(solved.Model, _chain, solved.Scenario.Discount);

    // Counted and not listed, since a shelf can allow thousands of sizes. Choice 0 is to order nothing.
    private static int RandomOrder(InventorySettings inventory, int room, double uniform)
    {
        var orderSizes =
            room < inventory.SmallestOrder ? 0 : ((room - inventory.SmallestOrder) / inventory.PackSize) + 1;
        var choice = (int)(uniform * (orderSizes + 1));
        return choice == 0 ? 0 : inventory.SmallestOrder + ((choice - 1) * inventory.PackSize);
    }

    /// <summary>The cost from state 0, under the prior, of a policy for each regime. A null policy is random.</summary>
    private double ExpectedCost(Func<int, int[]?> policyIn)
    {
        var scenario = solved.Scenario;
        var costsByNewRegime = Enumerable
            .Range(0, solved.Regimes.Count)
            .Where(scenario.IsChangeFrom(solved.Regimes, inForce: 0))
            .Select(regime => ProblemOf(regime).Evaluate(policyIn(regime)))
            .ToArray();
        var firstProblem = ProblemOf(regime: 0);
        var firstPolicy = policyIn(0);
        if (costsByNewRegime.Length == 0)
        {
            return firstProblem.Evaluate(firstPolicy)[0];
        }

        var states = Enumerable.Range(0, solved.Model.States);
        double[] afterChange = [.. states.Select(state => costsByNewRegime.Average(costs => costs[state]))];
        return firstProblem.Evaluate(firstPolicy, scenario.AssumedChangeProbability, afterChange)[0];
    }

    private StationaryProblem ProblemOf(int regime) =>
        StationaryProblem.OfCosts(solved.Model, regime, solved.Scenario.Discount);

    /// <summary>The state that policies are indexed by, which includes the phase of the coming step.</summary>
    private int ModelState(SimulatedPlant plant)
    {
        var phase = (int)(plant.Step % solved.Model.Phases);
        return (phase * solved.Model.PlantStates) + plant.Position;
    }
}
