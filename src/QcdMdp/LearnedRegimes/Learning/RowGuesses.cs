using System.Numerics.Tensors;
using static QcdMdp.Learning.LearningTuning.Transitions;

namespace QcdMdp.Learning;

/// <summary>
/// Guesses at a row of the new regime. Most borrow from other rows, since rows tend to change alike: more arrivals push
/// a queue up from every length. The first guesses are the remembered regimes, one for each slot.
/// </summary>
internal sealed class RowGuesses(LearningPlan plan, RegimeMemory memory)
{
    /// <summary>To an earlier state, to the same one, or to a later one.</summary>
    private const int Directions = 3;

    // By action, then direction, with all actions together after the last. Expected is by the first regime.
    private readonly double[] _seenDirections = new double[(plan.Actions + 1) * Directions];
    private readonly double[] _expectedDirections = new double[(plan.Actions + 1) * Directions];

    // By next state, over all rows.
    private readonly double[] _seenArrivals = new double[plan.States];
    private readonly double[] _expectedArrivals = new double[plan.States];

    // By action, then next state − state + states − 1.
    private readonly double[] _distances = new double[plan.Actions * ((2 * plan.States) - 1)];

    // By action, then next state.
    private readonly double[] _destinations = new double[plan.Actions * plan.States];

    // By row, then next state.
    private readonly double[] _counts = new double[plan.Rows * plan.States];

    // By row: the log-likelihood ratio for its having changed.
    private readonly double[] _rowEvidence = new double[plan.Rows];

    private enum Guess
    {
        /// <summary>The first regime, with moves up and down made likelier or rarer in all rows alike.</summary>
        Drift = RegimeMemory.Slots,

        /// <summary>The same for each action by itself.</summary>
        DriftOfAction,

        /// <summary>The first regime, with some states more often reached.</summary>
        Attraction,

        /// <summary>An action moves the plant as far from one state as from another.</summary>
        SameDistances,

        /// <summary>An action leads to the same states from everywhere.</summary>
        SameDestinations,

        /// <summary>Some rows are as in the first regime, and the others are new.</summary>
        SomeRows,

        /// <summary>Whatever could happen in the first regime is equally likely.</summary>
        AnyOldMove,

        /// <summary>Every next state is equally likely.</summary>
        AnyMove,
    }

    public static int Count => (int)Guess.AnyMove + 1;

    /// <summary>A guess's share of the prior, up to a factor. Meeting a regime again counts double.</summary>
    public double Prior(int guess)
    {
        if (guess < RegimeMemory.Slots)
        {
            return guess < memory.Count ? 2 : 0;
        }

        return 1;
    }

    public ReadOnlySpan<double> CountsOf(int row) => _counts.AsSpan(row * plan.States, plan.States);

    public void Clear()
    {
        Array.Clear(_seenDirections);
        Array.Clear(_expectedDirections);
        Array.Clear(_seenArrivals);
        Array.Clear(_expectedArrivals);
        Array.Clear(_distances);
        Array.Clear(_destinations);
        Array.Clear(_counts);
        Array.Clear(_rowEvidence);
    }

    /// <summary>Writes the chance of each next state.</summary>
    public void Write(int guess, int row, Span<double> chances)
    {
        var (state, action) = Math.DivRem(row, plan.Actions);
        var source = (guess < RegimeMemory.Slots ? memory[guess] : plan.First).Row(row);
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] = source[next];
        }

        switch ((Guess)guess)
        {
            case Guess.Drift:
                ScaleByDirection(chances, state, pool: plan.Actions);
                break;
            case Guess.DriftOfAction:
                ScaleByDirection(chances, state, pool: action);
                break;
            case Guess.Attraction:
                ScaleByArrivals(chances);
                break;
            case Guess.SameDistances:
                AddDistances(chances, state, action);
                break;
            case Guess.SameDestinations:
                AddDestinations(chances, action);
                break;
            case Guess.SomeRows:
                MixInOwnCounts(chances, row);
                break;
            case Guess.AnyOldMove:
                Flatten(chances);
                break;
            case Guess.AnyMove:
                chances.Fill(1);
                break;
            default:
                break;
        }

        TensorPrimitives.Divide(chances, Sums.Of(chances), chances);
    }

    public void Observe(int row, int next)
    {
        var surprise = Surprise / plan.States;
        var ifChanged = ChanceIfChanged(row, next, visits: Sums.Of(CountsOf(row))) + surprise;
        var ifUnchanged = plan.First.Row(row)[next] + surprise;
        _rowEvidence[row] += Math.Log(ifChanged / ifUnchanged);
        Tally(row, next, times: 1);
    }

    /// <summary>Adds a transition to every count, or with −1 takes it away.</summary>
    public void Tally(int row, int next, int times)
    {
        var (state, action) = Math.DivRem(row, plan.Actions);
        var old = plan.First.Row(row);
        for (var other = 0; other < old.Length; other++)
        {
            _expectedDirections[DirectionPlace(action, state, other)] += times * old[other];
            _expectedDirections[DirectionPlace(plan.Actions, state, other)] += times * old[other];
            _expectedArrivals[other] += times * old[other];
        }

        _seenDirections[DirectionPlace(action, state, next)] += times;
        _seenDirections[DirectionPlace(plan.Actions, state, next)] += times;
        _seenArrivals[next] += times;
        _distances[DistancesStart(action) + next - state + plan.States - 1] += times;
        _destinations[(action * plan.States) + next] += times;
        _counts[(row * plan.States) + next] += times;
    }

    public void Save(BinaryWriter writer) => Array.ForEach(Tallies(), writer.WriteAll);

    public void Load(BinaryReader reader) => Array.ForEach(Tallies(), numbers => reader.ReadAll(numbers));

    private static int DirectionPlace(int pool, int state, int next) =>
        (pool * Directions) + 1 + Math.Sign(next - state);

    private static double RatioOf(double seen, double expected) => (seen + RatioVisits) / (expected + RatioVisits);

    private static void Flatten(Span<double> chances)
    {
        foreach (ref var chance in chances)
        {
            chance = chance > 0 ? 1 : 0;
        }
    }

    private double[][] Tallies() =>
        [
            _seenDirections,
            _expectedDirections,
            _seenArrivals,
            _expectedArrivals,
            _distances,
            _destinations,
            _counts,
            _rowEvidence,
        ];

    private int DistancesStart(int action) => action * ((2 * plan.States) - 1);

    private void ScaleByDirection(Span<double> chances, int state, int pool)
    {
        Span<double> ratios = stackalloc double[Directions];
        for (var direction = 0; direction < Directions; direction++)
        {
            var place = (pool * Directions) + direction;
            ratios[direction] = RatioOf(_seenDirections[place], _expectedDirections[place]);
        }

        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] *= ratios[DirectionPlace(pool: 0, state, next)];
        }
    }

    private void ScaleByArrivals(Span<double> chances)
    {
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] *= RatioOf(_seenArrivals[next], _expectedArrivals[next]);
        }
    }

    private void AddDistances(Span<double> chances, int state, int action)
    {
        TensorPrimitives.Multiply(chances, PooledVisits, chances);
        var counts = _distances.AsSpan(DistancesStart(action), (2 * plan.States) - 1);
        for (var place = 0; place < counts.Length; place++)
        {
            var distance = place - (plan.States - 1);
            chances[Math.Clamp(state + distance, 0, plan.States - 1)] += counts[place];
        }
    }

    private void AddDestinations(Span<double> chances, int action)
    {
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] = (PooledVisits * chances[next]) + _destinations[(action * plan.States) + next];
        }
    }

    private void MixInOwnCounts(Span<double> chances, int row)
    {
        var oddsAgainst = Math.Exp(-_rowEvidence[row]) * (1 - RowHasChanged) / RowHasChanged;
        var hasChanged = 1 / (1 + oddsAgainst);
        var visits = Sums.Of(CountsOf(row));
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] += hasChanged * (ChanceIfChanged(row, next, visits) - chances[next]);
        }
    }

    /// <summary>The Dirichlet prediction for a row that has changed, whose old moves start as equally likely.</summary>
    private double ChanceIfChanged(int row, int next, double visits)
    {
        var prior = plan.First.Row(row)[next] > 0 ? 1.0 / plan.Mdp.Transitions.NextStates(row).Length : 0;
        return ((ChangedRowVisits * prior) + CountsOf(row)[next]) / (ChangedRowVisits + visits);
    }
}
