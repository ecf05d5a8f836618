using System.Numerics.Tensors;

namespace QcdMdp.Models;

/// <summary>
/// A general MDP. A row is a state and an action. A symbol is a row, a next state and, where rewards are evidence, the
/// one of the <see cref="RewardBands"/> in which the reward fell.
/// </summary>
internal sealed class TableModel : Model
{
    // Every regime has the first one's states, actions and forbidden pairs.
    private readonly FiniteMdp _first;
    private readonly int _actions;
    private readonly int _symbolsPerTransition;

    // By regime, row and next state. Empty for a forbidden row.
    private readonly double[][][] _transitions;

    // By row. Null unless rewards are evidence.
    private readonly RewardBands[]? _rewardBands;

    public TableModel(IReadOnlyList<FiniteMdp> regimes, double? rewardNoise)
        : base(
            regimes: regimes.Count,
            plantStates: regimes[0].States.Count,
            phases: 1,
            rows: regimes[0].Costs.Count,
            symbols: (int)SymbolCount(regimes[0], rewardNoise)
        )
    {
        RewardNoise = rewardNoise;
        _first = regimes[0];
        _actions = _first.Actions.Count;
        _symbolsPerTransition = SymbolsPerTransition(rewardNoise);
        _transitions = [.. regimes.Select(mdp => mdp.Transitions.Select(Normalised).ToArray())];
        _rewardBands = rewardNoise is null ? null : new RewardBands[Rows];
        foreach (var row in Enumerable.Range(0, Rows).Where(_first.IsAllowed))
        {
            var rewards = regimes.Select(mdp => -mdp.Costs[row]!.Value).ToArray();
            if (rewardNoise is { } noise)
            {
                _rewardBands![row] = new RewardBands(rewards, noise);
            }

            for (var regime = 0; regime < Regimes; regime++)
            {
                Tabulate(regime, row, rewards[regime]);
            }
        }
    }

    /// <summary>The standard deviation of an observed reward. Null unless rewards are evidence.</summary>
    public double? RewardNoise { get; }

    public static long SymbolCount(FiniteMdp mdp, double? rewardNoise) =>
        (long)mdp.Costs.Count * mdp.States.Count * SymbolsPerTransition(rewardNoise);

    /// <summary>
    /// The reward noise to assume: the scenario's, or else the largest gap in cost between regimes that have the same
    /// transitions, since only rewards can tell those apart. Null if there is no such gap.
    /// </summary>
    public static double? NoiseOf(Scenario scenario)
    {
        if (scenario.RewardNoise is { } given)
        {
            return given;
        }

        var gaps =
            from alike in scenario.Regimes.Select(regime => regime.Mdp!).GroupBy(mdp => mdp.Identity)
            from row in Enumerable.Range(0, alike.First().Costs.Count)
            select alike.Max(mdp => mdp.Costs[row]) - alike.Min(mdp => mdp.Costs[row]);
        var largestGap = gaps.Max();
        return largestGap > 0 ? largestGap : null;
    }

    public override int ActionCount(int state) => _actions;

    public override int Row(int state, int action)
    {
        var row = (state * _actions) + action;
        return _first.IsAllowed(row) ? row : ForbiddenRow;
    }

    public override IEnumerable<(int Next, int Symbol)> Outcomes(int row)
    {
        // Where rewards are evidence, planning takes every step to report one.
        var firstBand = _rewardBands is null ? RewardBands.None : 1;
        for (var next = 0; next < _transitions[0][row].Length; next++)
        {
            for (var band = firstBand; band < _symbolsPerTransition; band++)
            {
                yield return (next, SymbolOf(row, next, band));
            }
        }
    }

    public override string? Refusal(in Observation observation)
    {
        const string Cure = "Use its place in the scenario's list, counted from 0.";

        // As unsigned, a negative number is huge, so one comparison checks both ends of a range.
        var state = observation.State;
        if ((uint)state >= States)
        {
            return ObservationRules.OutOfRange("state", state, States - 1, Cure);
        }

        if (observation is not { Action: { } action, NextState: { } next })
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

        if (Row(state, action) == ForbiddenRow)
        {
            return Invariant(
                $"action {action} ({MessageText.Quote(_first.Actions[action])}) is forbidden in state {state}. "
                    + $"Correct the record, or allow it in the scenario."
            );
        }

        return null;
    }

    public override int Symbol(in Observation observation, int phase)
    {
        var row = (observation.State * _actions) + observation.Action.GetValueOrDefault();
        var band = RewardBands.None;
        if (_rewardBands is not null && observation.Reward is { } reward)
        {
            band = _rewardBands[row].BandOf(reward);
        }

        return SymbolOf(row, observation.NextState.GetValueOrDefault(), band);
    }

    public override void ExpectNextValue(int regime, ReadOnlySpan<double> values, Span<double> byRow)
    {
        for (var row = 0; row < Rows; row++)
        {
            var probabilities = _transitions[regime][row];
            byRow[row] = probabilities.Length > 0 ? TensorPrimitives.Dot(probabilities, values) : 0;
        }
    }

    public override void SumOverOutcomes(ReadOnlySpan<double> bySymbol, Span<double> byRow)
    {
        for (var row = 0; row < Rows; row++)
        {
            byRow[row] = 0;
            foreach (var outcome in Outcomes(row))
            {
                byRow[row] += bySymbol[outcome.Symbol];
            }
        }
    }

    public override void ChooseActions(
        ReadOnlySpan<double> rowCosts,
        bool chargeActions,
        Span<double> values,
        Span<int> policy
    )
    {
        for (var state = 0; state < States; state++)
        {
            // Downwards, so that the lowest of tied actions is the last one written.
            values[state] = double.PositiveInfinity;
            for (var action = _actions - 1; action >= 0; action--)
            {
                var row = Row(state, action);
                if (row != ForbiddenRow && IsNoWorse(rowCosts[row], values[state]))
                {
                    values[state] = Math.Min(values[state], rowCosts[row]);
                    policy[state] = action;
                }
            }
        }
    }

    public override void AverageActions(ReadOnlySpan<double> rowCosts, bool chargeActions, Span<double> values)
    {
        for (var state = 0; state < States; state++)
        {
            var sum = 0.0;
            var allowed = 0;
            for (var action = 0; action < _actions; action++)
            {
                var row = Row(state, action);
                if (row != ForbiddenRow)
                {
                    sum += rowCosts[row];
                    allowed++;
                }
            }

            values[state] = sum / allowed;
        }
    }

    /// <summary>One for a transition with no reward, and where rewards are evidence one for each band.</summary>
    private static int SymbolsPerTransition(double? rewardNoise) => rewardNoise is null ? 1 : 1 + RewardBands.Count;

    private static double[] Normalised(double[] probabilities)
    {
        var total = probabilities.Sum();
        return [.. probabilities.Select(probability => probability / total)];
    }

    private int SymbolOf(int row, int next, int band) => (((row * States) + next) * _symbolsPerTransition) + band;

    private void Tabulate(int regime, int row, double reward)
    {
        RowCost[regime][row] = -reward;
        for (var band = 0; band < _symbolsPerTransition; band++)
        {
            var logOfBand = band == RewardBands.None ? 0 : Math.Log(_rewardBands![row].Probability(band, reward));
            for (var next = 0; next < States; next++)
            {
                var logOfMove = Math.Log(_transitions[regime][row][next]);
                SetLogProbability(regime, SymbolOf(row, next, band), logOfMove + logOfBand);
            }
        }
    }
}
