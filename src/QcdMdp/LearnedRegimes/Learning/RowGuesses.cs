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

    // By action: the sum of those.
    private readonly double[] _moves = new double[plan.Actions];

    // By entry.
    private readonly double[] _counts = new double[plan.Reach.Entries];

    // By row: the log-likelihood ratio for its having changed.
    private readonly double[] _rowEvidence = new double[plan.Rows];

    private readonly Disturbance _disturbance = new(plan);
    private readonly Likeness _likeness = new(plan);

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

        /// <summary>See <see cref="Learning.Disturbance"/>.</summary>
        Disturbed,

        /// <summary>An action does what the likeliest one did in the first regime.</summary>
        Mistaken,
    }

    /// <summary>The guesses that the first layout of saved state has.</summary>
    public static int FirstCount => (int)Guess.Disturbed;

    public static int Count => (int)Guess.Mistaken + 1;

    /// <summary>A guess's share of the prior, up to a factor. Meeting a regime again counts double.</summary>
    public double Prior(int guess)
    {
        if (guess < RegimeMemory.Slots)
        {
            return guess < memory.Count ? 2 : 0;
        }

        return 1;
    }

    public ReadOnlySpan<double> CountsOf(int row) => plan.Reach.Part(_counts, row);

    public void Clear()
    {
        Array.Clear(_seenDirections);
        Array.Clear(_expectedDirections);
        Array.Clear(_seenArrivals);
        Array.Clear(_expectedArrivals);
        Array.Clear(_distances);
        Array.Clear(_destinations);
        Array.Clear(_counts);
        Array.Clear(_moves);
        Array.Clear(_rowEvidence);
        _disturbance.Clear();
        _likeness.Clear();
    }

    /// <summary>Writes the chance of each next state.</summary>
    public void Write(int guess, int row, Span<double> chances)
    {
        var (state, action) = Math.DivRem(row, plan.Actions);
        var nextStates = plan.Reach.NextStates(row);
        var source = (guess < RegimeMemory.Slots ? memory[guess] : plan.First).Row(
            guess == (int)Guess.Mistaken ? _likeness.RowLike(row) : row
        );
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] = source[next];
        }

        switch ((Guess)guess)
        {
            case Guess.Drift:
                ScaleByDirection(chances, nextStates, state, pool: plan.Actions);
                break;
            case Guess.DriftOfAction:
                ScaleByDirection(chances, nextStates, state, pool: action);
                break;
            case Guess.Attraction:
                ScaleByArrivals(chances, nextStates);
                break;
            case Guess.SameDistances:
                AddDistances(chances, row);
                break;
            case Guess.SameDestinations:
                AddDestinations(chances, nextStates, action);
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
            case Guess.Disturbed:
                _disturbance.Apply(chances, row);
                break;
            default:
                break;
        }

        TensorPrimitives.Divide(chances, Sums.Of(chances), chances);
    }

    public void Observe(int row, int next)
    {
        var place = plan.Reach.PlaceOf(row, next);
        var surprise = Surprise / CountsOf(row).Length;
        var ifChanged = ChanceIfChanged(row, place, visits: Sums.Of(CountsOf(row))) + surprise;
        var ifUnchanged = plan.First.Row(row)[place] + surprise;
        _rowEvidence[row] += Math.Log(ifChanged / ifUnchanged);
        _likeness.Observe(row, place);
        _disturbance.Observe(row, next, plan.First.Row(row)[place]);
        Tally(row, next, times: 1);
    }

    /// <summary>Adds a transition to every count, or with −1 takes it away.</summary>
    public void Tally(int row, int next, int times)
    {
        var (state, action) = Math.DivRem(row, plan.Actions);
        var place = plan.Reach.PlaceOf(row, next);
        if (place < 0)
        {
            return;
        }

        var old = plan.First.Row(row);
        var others = plan.Reach.NextStates(row);
        for (var other = 0; other < old.Length; other++)
        {
            _expectedDirections[DirectionPlace(action, state, others[other])] += times * old[other];
            _expectedDirections[DirectionPlace(plan.Actions, state, others[other])] += times * old[other];
            _expectedArrivals[others[other]] += times * old[other];
        }

        _seenDirections[DirectionPlace(action, state, next)] += times;
        _seenDirections[DirectionPlace(plan.Actions, state, next)] += times;
        _seenArrivals[next] += times;
        _distances[DistancesStart(action) + next - state + plan.States - 1] += times;
        _destinations[(action * plan.States) + next] += times;
        _moves[action] += times;
        plan.Reach.Part(_counts, row)[place] += times;
    }

    public void Save(BinaryWriter writer)
    {
        Array.ForEach(Tallies(), writer.WriteAll);
        _disturbance.Save(writer);
        _likeness.Save(writer);
    }

    public void Load(BinaryReader reader, bool isFirstLayout)
    {
        Array.ForEach(Tallies(), numbers => reader.ReadAll(numbers));
        if (!isFirstLayout)
        {
            _disturbance.Load(reader);
            _likeness.Load(reader);
        }

        for (var action = 0; action < plan.Actions; action++)
        {
            _moves[action] = Sums.Of(_destinations.AsSpan(action * plan.States, plan.States));
        }
    }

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

    private void ScaleByDirection(Span<double> chances, ReadOnlySpan<int> nextStates, int state, int pool)
    {
        Span<double> ratios = stackalloc double[Directions];
        for (var direction = 0; direction < Directions; direction++)
        {
            var place = (pool * Directions) + direction;
            ratios[direction] = RatioOf(_seenDirections[place], _expectedDirections[place]);
        }

        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] *= ratios[DirectionPlace(pool: 0, state, nextStates[next])];
        }
    }

    private void ScaleByArrivals(Span<double> chances, ReadOnlySpan<int> nextStates)
    {
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] *= RatioOf(_seenArrivals[nextStates[next]], _expectedArrivals[nextStates[next]]);
        }
    }

    private void AddDistances(Span<double> chances, int row)
    {
        var (state, action) = Math.DivRem(row, plan.Actions);
        TensorPrimitives.Multiply(chances, PooledVisits, chances);
        var counts = _distances.AsSpan(DistancesStart(action), (2 * plan.States) - 1);
        if (!plan.Reach.IsFull)
        {
            // A move that would go out of reach meets a wall.
            var nextStates = plan.Reach.NextStates(row);
            var blocked = _moves[action];
            for (var place = 0; place < chances.Length; place++)
            {
                var moves = counts[nextStates[place] - state + plan.States - 1];
                chances[place] += moves;
                blocked -= moves;
            }

            chances[plan.Reach.PlaceOf(row, state)] += blocked;
            return;
        }

        for (var place = 0; place < counts.Length; place++)
        {
            var distance = place - (plan.States - 1);
            chances[Math.Clamp(state + distance, 0, plan.States - 1)] += counts[place];
        }
    }

    private void AddDestinations(Span<double> chances, ReadOnlySpan<int> nextStates, int action)
    {
        for (var next = 0; next < chances.Length; next++)
        {
            chances[next] = (PooledVisits * chances[next]) + _destinations[(action * plan.States) + nextStates[next]];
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
