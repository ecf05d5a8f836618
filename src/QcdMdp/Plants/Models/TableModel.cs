namespace QcdMdp.Models;

/// <summary>
/// A general MDP. A row is a state and an action. A symbol is a <em>move</em>, which is a row and a next state that
/// some regime allows, and, where rewards are evidence, the one of the <see cref="RewardBands"/> in which the reward
/// fell.
/// </summary>
internal sealed class TableModel : Model
{
    /// <summary>More would not fit the limit on a plan's tables even with two regimes.</summary>
    private const int MaxMoves = 10_000_000;

    // Every regime has the first one's states, actions and forbidden pairs.
    private readonly FiniteMdp _first;
    private readonly int _actions;
    private readonly int _symbolsPerTransition;

    // Its entries are the moves.
    private readonly SparseRows _moves;

    // By regime and move.
    private readonly double[][] _moveProbabilities;

    // By row. Null unless rewards are evidence.
    private readonly RewardBands[]? _rewardBands;

    public TableModel(IReadOnlyList<FiniteMdp> regimes, double? rewardNoise)
        : this(regimes, rewardNoise, MovesOf(regimes)) { }

    /// <param name="regimes">The regimes.</param>
    /// <param name="rewardNoise">Null unless rewards are evidence.</param>
    /// <param name="moves">Their <see cref="MovesOf"/>.</param>
    public TableModel(IReadOnlyList<FiniteMdp> regimes, double? rewardNoise, SparseRows moves)
        : base(
            regimes: regimes.Count,
            plantStates: regimes[0].States.Count,
            phases: 1,
            rows: regimes[0].Costs.Count,
            symbols: (int)SymbolCount(moves, rewardNoise)
        )
    {
        RewardNoise = rewardNoise;
        _first = regimes[0];
        _actions = _first.Actions.Count;
        _symbolsPerTransition = SymbolsPerTransition(rewardNoise);
        _moves = moves;
        _moveProbabilities = [.. regimes.Select(ProbabilitiesOfMoves)];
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

    /// <summary>The transitions that any of some regimes allows.</summary>
    public static SparseRows MovesOf(IReadOnlyList<FiniteMdp> regimes)
    {
        var rows = Enumerable.Range(0, regimes[0].Costs.Count);
        return new SparseRows(rows.Select(row => regimes.SelectMany(mdp => mdp.Transitions.Entries(row))), MaxMoves);
    }

    public static long SymbolCount(SparseRows moves, double? rewardNoise) =>
        (long)moves.EntryCount * SymbolsPerTransition(rewardNoise);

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
            from alike in scenario.Regimes.Select(regime => regime.Mdp!).GroupBy(mdp => mdp.TransitionDigest)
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
        var move = _moves.FirstEntry(row);
        foreach (var (next, _) in _moves.Entries(row))
        {
            for (var band = firstBand; band < _symbolsPerTransition; band++)
            {
                yield return (next, SymbolOf(move, band));
            }

            move++;
        }
    }

    public override string? Refusal(in Observation observation) => _first.Refusal(in observation);

    public override int Symbol(in Observation observation, int phase)
    {
        var row = (observation.State * _actions) + observation.Action.GetValueOrDefault();
        var move = _moves.Find(row, observation.NextState.GetValueOrDefault());
        var band = RewardBands.None;
        if (_rewardBands is not null && observation.Reward is { } reward)
        {
            band = _rewardBands[row].BandOf(reward);
        }

        return move < 0 ? ImpossibleSymbol : SymbolOf(move, band);
    }

    public override int PlainSymbol(int state, int action, int nextState)
    {
        var isInRange = (uint)state < PlantStates && (uint)action < _actions;
        var move = isInRange ? _moves.Find((state * _actions) + action, nextState) : -1;
        return move < 0 ? ImpossibleSymbol : SymbolOf(move, RewardBands.None);
    }

    /// <remarks>
    /// Where a full table is possible, a move is saved as its place in that: row × states + next state.
    /// </remarks>
    public override int ToSaved(int symbol)
    {
        if (!_first.FitsFullTable)
        {
            return symbol;
        }

        var (move, band) = Math.DivRem(symbol, _symbolsPerTransition);
        var (row, next) = symbol == NoEvidence ? (Rows, 0) : _moves.Locate(move);
        return SymbolOf((row * States) + next, band);
    }

    public override int FromSaved(int saved)
    {
        if (!_first.FitsFullTable)
        {
            return saved;
        }

        var (place, band) = Math.DivRem(saved, _symbolsPerTransition);
        var (row, next) = Math.DivRem(place, States);
        return row == Rows ? NoEvidence : SymbolOf(_moves.Find(row, next), band);
    }

    public override void ExpectNextValue(int regime, ReadOnlySpan<double> values, Span<double> byRow)
    {
        var probabilities = _moveProbabilities[regime];
        var move = 0;
        for (var row = 0; row < Rows; row++)
        {
            var expected = 0.0;
            foreach (var next in _moves.NextStates(row))
            {
                expected += probabilities[move++] * values[next];
            }

            byRow[row] = expected;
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

    private int SymbolOf(int move, int band) => (move * _symbolsPerTransition) + band;

    /// <summary>By move, with each row scaled to sum to 1.</summary>
    private double[] ProbabilitiesOfMoves(FiniteMdp mdp)
    {
        var probabilities = new double[_moves.EntryCount];
        for (var row = 0; row < Rows; row++)
        {
            var total = mdp.Transitions.Entries(row).Sum(entry => entry.Probability);
            foreach (var (next, probability) in mdp.Transitions.Entries(row))
            {
                probabilities[_moves.Find(row, next)] = probability / total;
            }
        }

        return probabilities;
    }

    private void Tabulate(int regime, int row, double reward)
    {
        RowCost[regime][row] = -reward;
        for (var band = 0; band < _symbolsPerTransition; band++)
        {
            var logOfBand = band == RewardBands.None ? 0 : Math.Log(_rewardBands![row].Probability(band, reward));
            for (var move = _moves.FirstEntry(row); move < _moves.FirstEntry(row + 1); move++)
            {
                var logOfMove = Math.Log(_moveProbabilities[regime][move]);
                SetLogProbability(regime, SymbolOf(move, band), logOfMove + logOfBand);
            }
        }
    }
}
