using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Tests.Files;

public class SparseRowTests
{
    [Fact]
    public void Rows_by_name_are_the_same_plant_as_full_rows()
    {
        var full = Parse("[0.25, 0, 0.75]").Plan();
        var named = Parse("""{ "c": 0.75, "a": 0.25, "b": 0 }""").Plan();

        Assert.Equal(full.StateIdentity, named.StateIdentity);

        // From a: v = 1 + 0.5 × (0.25 v + 0.75 × 3 / (1 − 0.5)).
        Assert.Equal(3.25 / 0.875, Solver.PolicyIteration(named.Scenario).Values[0], 1e-9);
    }

    [Theory]
    [InlineData(
        """{ "a": 0.5, "cc": 0.5 }""",
        "transitions[0][0] names 'cc', which is not in states. Did you mean 'c'?"
    )]
    [InlineData("""{ "a": 0.5, "a": 0.5 }""", "transitions[0][0]['a'] is given twice.")]
    [InlineData("""{ "a": 0.5 }""", "sums to 0.5. Make the probabilities sum to 1.")]
    [InlineData("""{ "a": "1" }""", "must be a finite number")]
    [InlineData("""{ "a": 1.5, "c": -0.5 }""", "[0] is 1.5, but must be from 0 to 1.")]
    [InlineData("{ }", "sums to 0.")]
    public void A_wrong_row_is_refused_at_its_place(string row, string problem) =>
        Assert.Contains(problem, Assert.Throws<ScenarioException>(() => Parse(row)).Message);

    [Fact]
    public void An_outcome_beyond_the_states_is_refused() =>
        Assert.Contains(
            "transitions[0][1] leads to state 2.",
            Assert
                .Throws<ScenarioException>(() =>
                    new FiniteMdp(["a", "b"], ["go"], (state, _) => [(state + 1, 1.0)], (_, _) => 0)
                )
                .Message
        );

    [Fact]
    public void A_queue_far_past_the_limit_of_a_full_table_is_planned_and_its_window_is_saved()
    {
        const int States = 10_000;
        var scenario = new Scenario
        {
            Discount = 0.9,
            Regimes = [Queue("quiet", up: 0.1), Queue("rush", up: 0.4)],
            Controller = Scenarios.Log(QcdMdp.Control.DetectorType.Cusum) with { Window = 5 },
        };

        var plan = scenario.Plan();
        var controller = plan.CreateController("a");
        controller.Step(9000, 0, 9001);
        var restored = plan.RestoreController("a", controller.Save());
        restored.Step(9001, 0, 9002);

        Assert.Equal(2 * Math.Log(4), restored.Statistic, 1e-9);

        // Far from both ends, the queue falls by 0.4 a step: v(s) = s / (1 − β) − 0.4 β / (1 − β)².
        Assert.Equal(50_000 - 36, Solver.PolicyIteration(scenario).Values[5000], 1e-3);

        static Regime Queue(string name, double up) =>
            new(
                name,
                new FiniteMdp(
                    Plant.Table(States, state => $"s{state}"),
                    ["serve"],
                    (state, _) =>
                        [(Math.Min(state + 1, States - 1), up), (state, 0.5 - up), (Math.Max(state - 1, 0), 0.5)],
                    (state, _) => state
                )
            );
    }

    private static Scenario Parse(string firstRow) =>
        Scenario.Parse(
            $$"""
            {
              "states": ["a", "b", "c"], "actions": ["go"], "discount": 0.5,
              "regimes": [
                { "name": "only", "transitions": [[{{firstRow}}, [0, 1, 0], [0, 0, 1]]], "costs": [[1], [2], [3]] }
              ]
            }
            """
        );
}
