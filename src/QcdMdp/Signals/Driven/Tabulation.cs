using System.Globalization;
using QcdMdp.Models;

namespace QcdMdp.Driven;

/// <summary>From a plant's functions and a distribution of its signal to a <see cref="FiniteMdp"/>.</summary>
internal static class Tabulation
{
    /// <exception cref="ScenarioException">They do not make one.</exception>
    public static FiniteMdp Of<TState, TAction>(
        Physics<TState, TAction> physics,
        IReadOnlyList<TState> states,
        (double Value, double Chance)[] signal
    )
    {
        var problems = new Problems();
        problems.CheckDistribution("signal", [.. signal.Select(outcome => outcome.Chance)]);
        problems.ThrowIfAny();
        try
        {
            return Table(physics, states, [.. signal.Where(outcome => outcome.Chance > 0)]);
        }
        catch (PlantFault fault)
        {
            throw new ScenarioException(fault.Message);
        }
    }

    private static FiniteMdp Table<TState, TAction>(
        Physics<TState, TAction> physics,
        IReadOnlyList<TState> states,
        (double Value, double Chance)[] signal
    )
    {
        var numbers = states.Index().ToLookup(state => state.Item, state => state.Index);
        TAction[] actions = [.. states.SelectMany(state => physics.ActionsIn(state).ToArray()).Distinct()];
        return new FiniteMdp([.. states.Select(Name)], [.. actions.Select(Name)], Outcomes, Cost);

        IEnumerable<(int, double)> Outcomes(int state, int action) =>
            signal.Select(outcome => (NumberAfter(states[state], actions[action], outcome.Value), outcome.Chance));

        double? Cost(int state, int action)
        {
            if (!physics.ActionsIn(states[state]).Contains(actions[action]))
            {
                return null;
            }

            double[] costs =
            [
                .. signal.Select(outcome => physics.Step(states[state], actions[action], outcome.Value).Cost),
            ];
            return costs.Max() > LookAheadTuning.LargestCost
                ? null
                : Sums.OfProducts([.. signal.Select(outcome => outcome.Chance)], costs);
        }

        int NumberAfter(TState state, TAction action, double value)
        {
            var next = physics.Step(state, action, value).Next;
            return numbers.Contains(next)
                ? numbers[next].First()
                : throw new PlantFault(
                    Invariant(
                        $"step leads from {MessageText.Quote(Name(state))}, with action "
                            + $"{MessageText.Quote(Name(action))} and signal {value}, to "
                            + $"{MessageText.Quote(Name(next))}, which is not among the states. Add it, or round "
                            + $"the state in the step function."
                    )
                );
        }
    }

    private static string Name<T>(T value) => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
}
