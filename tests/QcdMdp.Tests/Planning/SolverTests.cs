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
            foreach (
                var solution in new[]
                {
                    Solver.ValueIteration(scenario, regime),
                    Solver.PolicyIteration(scenario, regime),
                }
            )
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
        double Sum(Func<int, double> term) =>
            Enumerable.Range(0, 60).Sum(demand => Poisson.PMF(3, demand) * term(demand));
        var table = new FiniteMdp(
            names,
            names,
            (stock, order, next) => Sum(demand => Math.Max(0, stock + order - demand) == next ? 1 : 0),
            (stock, order) =>
                stock + order > 14 || order % 2 == 1 || order == 2
                    ? null
                    : (order > 0 ? 9 + order : 0)
                        + Sum(demand => Math.Max(2 * (stock + order - demand), 30 * (demand - stock - order)))
        );

        var structured = Solver.PolicyIteration(
            new Scenario { Inventory = shelf, Regimes = [new("r", Demand.Poisson(3))] }
        );
        var general = Solver.ValueIteration(new Scenario { Regimes = [new("r", table)] });

        Assert.Equal(general.Policy, structured.Policy);
        Assert.Equal(general.Values, structured.Values, (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Rewards_and_forbidden_actions_are_honoured()
    {
        var solution = Solver.PolicyIteration(
            Scenario.Parse(
                """
                { "states": ["a", "b"], "actions": ["stay", "go"], "discount": 0.5,
                  "regimes": [{ "name": "r", "transitions": [[[1, 0], [0, 1]], [[0, 1], [1, 0]]], "rewards": [[1, 0], [4, null]] }] }
                """
            )
        );

        // Staying in b pays 4 / (1 − 0.5), and going there from a pays half of that.
        Assert.Equal([1, 0], solution.Policy);
        Assert.Equal([-4.0, -8.0], solution.Values, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void A_discount_near_one_orders_the_newsvendor_quantile()
    {
        var plan = (Scenarios.Paper with { Discount = 0.9999, Controller = new() }).Plan();

        // P(Poisson(2) ≤ 4) = 0.947 falls short of 99 / 104.
        Assert.Equal(5, plan.CreateController().Observe(Observation.Request("a", 0, 0)).Action);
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
        Assert.Equal(0, scenario.Plan().CreateController().Step(0, 0, 0));
    }

    [Fact]
    public void A_capacity_of_five_thousand_orders_the_newsvendor_quantile()
    {
        var scenario = Scenarios.WithMeans(400, 700) with
        {
            Inventory = Scenarios.Paper.Inventory with { Capacity = 5000 },
        };

        var quantile = Enumerable.Range(400, 100).First(y => Poisson.CDF(400, y) >= 99 / (99 + 5.01));
        Assert.Equal(quantile, scenario.Plan().CreateController().Observe(Observation.Request("a", 0, 0)).Action);
    }
}
