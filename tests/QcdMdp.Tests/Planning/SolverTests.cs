using System.Text.Json;
using MathNet.Numerics.Distributions;
using QcdMdp.Inventory;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Tests.Planning;

public class SolverTests
{
    [Theory]
    [MemberData(nameof(ReferenceCosts.Rows), MemberType = typeof(ReferenceCosts))]
    public void Policies_and_values_match_the_reference(int row)
    {
        var (scenario, expected) = ReferenceCosts.Row(row);
        foreach (var (regime, name) in new[] { (0, "before"), (1, "after") })
        {
            Solution[] solutions = [Solver.ValueIteration(scenario, regime), Solver.PolicyIteration(scenario, regime)];
            foreach (var solution in solutions)
            {
                Assert.True(solution.Converged);
                Assert.Equal(expected["policies"][name].Deserialize<int[]>(), solution.Policy);
                Assert.Equal((double)expected["valueAtStart"][name], solution.Values[0], 0.01);
            }
        }

        Assert.Equal(expected["policies"]["probe"].Deserialize<int[]>(), Solver.ProbePolicy(scenario));
    }

    [Fact]
    public void A_solver_cut_short_says_so_and_its_bound_holds()
    {
        var (scenario, expected) = ReferenceCosts.Row(6);
        var solution = Solver.ValueIteration(scenario, maxIterations: 2);

        Assert.False(solution.Converged);
        Assert.Equal((double)expected["valueAtStart"]["before"], solution.Values[0], solution.ErrorBound);
    }

    [Fact]
    public void Inventory_with_packs_and_an_order_cost_agrees_with_its_full_table()
    {
        var shelf = new InventorySettings
        {
            Capacity = 14,
            UnitCost = 1,
            HoldingCost = 2,
            ShortageCost = 30,
            OrderCost = 9,
            PackSize = 2,
            MinimumOrder = 3,
        };
        string[] names = [.. Enumerable.Range(0, 15).Select(i => $"{i}")];
        var table = new FiniteMdp(names, names, Probability, Cost);

        var structured = Solver.PolicyIteration(
            new Scenario { Inventory = shelf, Regimes = [new("r", Demand.Poisson(3))] }
        );
        var general = Solver.ValueIteration(new Scenario { Regimes = [new("r", table)] });

        Assert.Equal(general.Policy, structured.Policy);
        Assert.Equal(general.Values, structured.Values, (left, right) => Math.Abs(left - right) < 1e-4);

        static double Expectation(Func<int, double> ofDemand) =>
            Enumerable.Range(0, 60).Sum(demand => Poisson.PMF(3, demand) * ofDemand(demand));

        static double Probability(int stock, int order, int next) =>
            Expectation(demand => Math.Max(0, stock + order - demand) == next ? 1 : 0);

        // The shelf's rules again, written out by hand.
        static double? Cost(int stock, int order)
        {
            var available = stock + order;
            if (available > 14 || order % 2 == 1 || order == 2)
            {
                return null;
            }

            var ordering = order > 0 ? 9 + order : 0;
            return ordering + Expectation(demand => Math.Max(2 * (available - demand), 30 * (demand - available)));
        }
    }

    [Fact]
    public void Rewards_and_forbidden_actions_are_honoured()
    {
        const string Json = """
            {
              "states": ["a", "b"],
              "actions": ["stay", "go"],
              "discount": 0.5,
              "regimes": [
                { "name": "r", "transitions": [[[1, 0], [0, 1]], [[0, 1], [1, 0]]], "rewards": [[1, 0], [4, null]] }
              ]
            }
            """;

        var solution = Solver.PolicyIteration(Scenario.Parse(Json));

        // Staying in b pays 4 / (1 − 0.5), and going there from a pays half of that.
        Assert.Equal([1, 0], solution.Policy);
        Assert.Equal([-4.0, -8.0], solution.Values, (left, right) => Math.Abs(left - right) < 1e-9);
    }

    [Fact]
    public void A_discount_near_one_orders_the_newsvendor_quantile()
    {
        var plan = (Scenarios.Paper with { Discount = 0.9999, Controller = new() }).Plan();

        // P(Poisson(2) ≤ 4) = 0.947 falls short of 99 / 104.
        Assert.Equal(5, plan.CreateController().Observe(Observation.Request("a", step: 0, state: 0)).Action);
    }

    [Fact]
    public void With_all_costs_zero_ties_go_to_ordering_nothing()
    {
        var scenario = Scenarios.Paper with
        {
            Inventory = new()
            {
                Capacity = 20,
                HoldingCost = 0,
                ShortageCost = 0,
            },
            Controller = new(),
        };

        Assert.All(Solver.ValueIteration(scenario).Policy, action => Assert.Equal(0, action));
        Assert.Equal(0, scenario.Plan().CreateController().Step(state: 0, action: 0, nextState: 0));
    }

    [Fact]
    public void A_capacity_of_five_thousand_orders_the_newsvendor_quantile()
    {
        var scenario = Scenarios.WithMeans(400, 700) with
        {
            Inventory = Scenarios.Paper.Inventory with { Capacity = 5000 },
        };

        // A unit short costs p − c = 99, and a unit left over costs h + (1 − β)c = 5.01.
        var criticalRatio = 99 / (99 + 5.01);
        var quantile = Enumerable.Range(400, 100).First(stock => Poisson.CDF(400, stock) >= criticalRatio);
        Assert.Equal(
            quantile,
            scenario.Plan().CreateController().Observe(Observation.Request("a", step: 0, state: 0)).Action
        );
    }
}
