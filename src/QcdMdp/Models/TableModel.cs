using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace QcdMdp.Models;

/// <summary>
/// A general MDP. A row is a state and an action, and a symbol is a row, a next state and, where rewards are evidence, the band in
/// which the reward fell. Banding keeps a step a table look-up and keeps evaluation exact.
/// </summary>
internal sealed class TableModel : Model
{
    /// <summary>Bands of reward, and one more for an observation that has none.</summary>
    public const int RewardBands = 33;

    private readonly FiniteMdp _first;
    private readonly int _actions;
    private readonly int _bands;
    private readonly double[][][] _transitions;
    private readonly (double Low, double Width)[] _rewardScale;

    public TableModel(IReadOnlyList<FiniteMdp> regimes, double? rewardNoise)
        : base(
            regimes.Count,
            regimes[0].States.Count,
            1,
            regimes[0].Costs.Count,
            regimes[0].Costs.Count * regimes[0].States.Count * (rewardNoise is null ? 1 : RewardBands)
        )
    {
        _first = regimes[0];
        _actions = _first.Actions.Count;
        _bands = rewardNoise is null ? 1 : RewardBands;
        _transitions = [.. regimes.Select(mdp => mdp.Transitions.Select(Normalised).ToArray())];
        _rewardScale = new (double, double)[Rows];
        RewardNoise = rewardNoise;
        for (var row = 0; row < Rows; row++)
        {
            if (_first.Costs[row] is null)
            {
                continue;
            }
            var rewards = regimes.Select(mdp => -mdp.Costs[row]!.Value).ToArray();
            var margin = 3 * rewardNoise.GetValueOrDefault();
            _rewardScale[row] = (
                rewards.Min() - margin,
                (rewards.Max() - rewards.Min() + (2 * margin)) / (RewardBands - 1)
            );
            for (var regime = 0; regime < Regimes; regime++)
            {
                Tabulate(regime, row, rewards[regime]);
            }
        }
    }

    public double? RewardNoise { get; }

    /// <summary>The noise to assume: the scenario's, or the largest gap in pay between two regimes that move alike.</summary>
    public static double? NoiseOf(Scenario scenario)
    {
        var gaps =
            from alike in scenario.Regimes.Select(regime => regime.Mdp!).GroupBy(mdp => mdp.Identity)
            from row in Enumerable.Range(0, alike.First().Costs.Count)
            select alike.Max(mdp => mdp.Costs[row]) - alike.Min(mdp => mdp.Costs[row]);
        return scenario.RewardNoise ?? (gaps.Max() is > 0 and var gap ? gap : null);
    }

    public override int ActionCount(int state) => _actions;

    public override int Row(int state, int action) =>
        _transitions[0][(state * _actions) + action].Length == 0 ? -1 : (state * _actions) + action;

    public override IEnumerable<(int Next, int Symbol)> Outcomes(int row)
    {
        for (var next = 0; next < _transitions[0][row].Length; next++)
        {
            for (var band = _bands == 1 ? 0 : 1; band < _bands; band++)
            {
                yield return (next, SymbolOf(row, next, band));
            }
        }
    }

    public override string? Refusal(in Observation o)
    {
        const string Cure = "Use its place in the scenario's list, counted from 0.";
        if ((uint)o.State >= States)
        {
            return ObservationRules.OutOfRange("state", o.State, States - 1, Cure);
        }
        if (o is not { Action: { } action, NextState: { } next })
        {
            return null;
        }
        if ((uint)next >= States)
        {
            return ObservationRules.OutOfRange("nextState", next, States - 1, Cure);
        }
        if ((uint)action >= _actions)
        {
            return ObservationRules.OutOfRange("action", action, _actions - 1, Cure);
        }
        return Row(o.State, action) >= 0
            ? null
            : Invariant(
                $"action {action} ({MessageText.Quote(_first.Actions[action])}) is forbidden in state {o.State}. Correct the record, or allow it in the scenario."
            );
    }

    public override int Symbol(in Observation o, int phase)
    {
        var row = (o.State * _actions) + o.Action.GetValueOrDefault();
        var band =
            _bands > 1 && o.Reward is { } reward
                ? 1 + (int)Math.Clamp((reward - _rewardScale[row].Low) / _rewardScale[row].Width, 0, RewardBands - 2)
                : 0;
        return SymbolOf(row, o.NextState.GetValueOrDefault(), band);
    }

    public override void Expect(int regime, ReadOnlySpan<double> values, Span<double> rows)
    {
        for (var row = 0; row < Rows; row++)
        {
            rows[row] = _transitions[regime][row] is { Length: > 0 } law ? TensorPrimitives.Dot(law, values) : 0;
        }
    }

    public override void SumOutcomes(ReadOnlySpan<double> symbols, Span<double> rows)
    {
        for (var row = 0; row < Rows; row++)
        {
            rows[row] = 0;
            foreach (var (_, symbol) in Outcomes(row))
            {
                rows[row] += symbols[symbol];
            }
        }
    }

    public override void Choose(ReadOnlySpan<double> rows, bool chargeActions, Span<double> values, Span<int> policy)
    {
        for (var state = 0; state < States; state++)
        {
            values[state] = double.PositiveInfinity;
            for (var action = _actions - 1; action >= 0; action--)
            {
                if (Row(state, action) is >= 0 and var row && NoWorse(rows[row], values[state]))
                {
                    values[state] = Math.Min(values[state], rows[row]);
                    policy[state] = action;
                }
            }
        }
    }

    public override void AverageActions(ReadOnlySpan<double> rows, bool chargeActions, Span<double> values)
    {
        for (var state = 0; state < States; state++)
        {
            var sum = 0.0;
            var count = 0;
            for (var action = 0; action < _actions; action++)
            {
                if (Row(state, action) is >= 0 and var row)
                {
                    sum = sum + rows[row];
                    count = count + 1;
                }
            }

            values[state] = sum / count;
        }
    }

    private static double[] Normalised(double[] law)
    {
        var sum = law.Sum();
        return [.. law.Select(p => p / sum)];
    }

    private int SymbolOf(int row, int next, int band) => (((row * States) + next) * _bands) + band;

    private void Tabulate(int regime, int row, double reward)
    {
        RowCost[regime][row] = -reward;
        for (var band = 0; band < _bands; band++)
        {
            var inBand = band == 0 ? 0 : Math.Log(BandProbability(row, band, reward));
            for (var next = 0; next < States; next++)
            {
                SetProbability(regime, SymbolOf(row, next, band), Math.Log(_transitions[regime][row][next]) + inBand);
            }
        }
    }

    private double BandProbability(int row, int band, double mean)
    {
        double Edge(int index) =>
            (_rewardScale[row].Low + (index * _rewardScale[row].Width) - mean) / RewardNoise!.Value;
        var low = band == 1 ? double.NegativeInfinity : Edge(band - 1);
        var high = band == RewardBands - 1 ? double.PositiveInfinity : Edge(band);

        // Mirrored into the lower tail, where the distribution function keeps its digits.
        return low > 0
            ? Normal.CDF(0, 1, -low) - Normal.CDF(0, 1, -high)
            : Normal.CDF(0, 1, high) - Normal.CDF(0, 1, low);
    }
}
