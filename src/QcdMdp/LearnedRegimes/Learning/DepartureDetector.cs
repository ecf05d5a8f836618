using static QcdMdp.Learning.LearningTuning.Departure;

namespace QcdMdp.Learning;

/// <summary>
/// A Shiryaev-Roberts statistic for leaving the regime in force, mixed over the ways of leaving it. The <em>fixed</em>
/// ways are a tilt towards later or earlier states, flatter rows, a remembered regime and a shift in costs. Besides,
/// every recent step is tried as the start of rows that are learned afresh.
/// </summary>
/// <remarks>
/// With no change each ratio is at most 1 on average, so the statistic grows by at most 1 a step, and the mean time to
/// pass a threshold is at least that threshold.
/// </remarks>
internal sealed class DepartureDetector(LearningPlan plan, RegimeMemory memory)
{
    private static readonly double[] Shares =
    [
        FlatterShare,
        .. Enumerable.Repeat(ShareOfEachTilt, Tilts.Length),
        .. Enumerable.Repeat(ShareOfEachRegime, RegimeMemory.Slots),
        .. Enumerable.Repeat(ShareOfEachBet, RewardBets.Count),
        ShareOfJump,
    ];

    private readonly RewardBets _bets = new(plan);
    private readonly FixedWay[] _ways = new FixedWay[Shares.Length];

    public RecentTransitions Recent { get; } = new();

    public double Statistic { get; private set; }

    public void Clear()
    {
        Recent.Clear();
        _bets.Clear();
        Array.Clear(_ways);
        Statistic = 0;
    }

    /// <param name="seen">The transition.</param>
    /// <param name="expected">The chance of each next state in the regime in force.</param>
    /// <param name="expectedCost">The row's cost in it.</param>
    /// <param name="inForce">Its <see cref="KnownRegime.Number"/>.</param>
    public void Update(in SeenTransition seen, ReadOnlySpan<double> expected, double expectedCost, int inForce)
    {
        Span<double> ratios = stackalloc double[Shares.Length];
        WriteTransitionRatios(in seen, expected, inForce, ratios);
        if (seen.HasCost)
        {
            _bets.Settle(seen.Row, seen.Cost - expectedCost, ratios[^(RewardBets.Count + 1)..]);
        }

        Recent.Add(in seen);
        var statistic = FreeRowsShare * UpdateStarts(in seen, ChanceOf(in seen, expected, inForce));
        for (var way = 0; way < ratios.Length; way++)
        {
            _ways[way].Update(ratios[way]);
            statistic += Shares[way] * _ways[way].Sum;
        }

        Statistic = statistic;
    }

    /// <summary>The age in <see cref="Recent"/> of the likeliest first transition of the new regime.</summary>
    public int LikeliestStart()
    {
        // The oldest transition of a full window stands for all earlier starts too, so its ratio is not its own.
        var likeliest = 0;
        var ofFreeRows = 0.0;
        for (var age = 0; age < Recent.Count; age++)
        {
            ofFreeRows += Recent.Ratio(age);
            likeliest = age < Window - 1 && Recent.Ratio(age) > Recent.Ratio(likeliest) ? age : likeliest;
        }

        // The start is that of the likeliest way.
        var best = (Weight: FreeRowsShare * ofFreeRows, Age: likeliest);
        for (var way = 0; way < _ways.Length; way++)
        {
            var weight = Shares[way] * _ways[way].Sum;
            best = weight > best.Weight ? (weight, _ways[way].AgeOfLargest) : best;
        }

        return Math.Min(best.Age, Recent.Count - 1);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        Recent.Save(writer);
        _bets.Save(writer);
        foreach (var way in _ways)
        {
            writer.Write(way.Sum);
            writer.Write(way.Largest);
            writer.Write7BitEncodedInt(way.AgeOfLargest);
        }
    }

    public void Load(BinaryReader reader, bool hasJumps)
    {
        Statistic = reader.ReadDouble();
        Recent.Load(reader, plan);
        _bets.Load(reader, hasJumps);
        foreach (ref var way in _ways.AsSpan(hasJumps ? .. : ..^1))
        {
            way.Sum = reader.ReadDouble();
            way.Largest = reader.ReadDouble();
            way.AgeOfLargest = reader.ReadBelow(Window + 1);
        }
    }

    /// <summary>
    /// A transition that the regime in force rules out gets the largest ratio, whatever the rival says.
    /// </summary>
    private static double Ratio(double rivalChance, double chance) =>
        chance > 0 ? Math.Min(rivalChance / chance, LargestRatio) : LargestRatio;

    private double ChanceOf(in SeenTransition seen, ReadOnlySpan<double> expected, int inForce)
    {
        var place = plan.Reach.PlaceOf(seen.Row, seen.Next);
        return Math.Max(place < 0 ? 0 : expected[place], inForce == 0 ? 0 : LeastLearnedChance);
    }

    private void WriteTransitionRatios(
        in SeenTransition seen,
        ReadOnlySpan<double> expected,
        int inForce,
        Span<double> ratios
    )
    {
        var state = seen.Row / plan.Actions;
        var chance = ChanceOf(in seen, expected, inForce);
        var (own, reached) = (plan.Reach.PlaceOf(seen.Row, state), plan.Reach.PlaceOf(seen.Row, seen.Next));
        var ofEarlier = 0.0;
        var ofLater = 0.0;
        var sumOfRoots = 0.0;
        for (var next = 0; next < expected.Length; next++)
        {
            ofEarlier += next < own ? expected[next] : 0;
            ofLater += next > own ? expected[next] : 0;
            sumOfRoots += Math.Sqrt(expected[next]);
        }

        // A flatter row is the square root of the expected one, scaled to sum to 1.
        var way = 0;
        ratios[way++] = Ratio(Math.Sqrt(chance) / sumOfRoots, chance);
        foreach (var tilt in Tilts)
        {
            var total = (ofEarlier / tilt) + expected[own] + (ofLater * tilt);
            ratios[way++] = Ratio(chance * Math.Pow(tilt, Math.Sign(seen.Next - state)) / total, chance);
        }

        for (var slot = 0; slot < RegimeMemory.Slots; slot++)
        {
            var isRival = slot < memory.Count && memory[slot].Number != inForce;
            ratios[way++] = isRival ? Ratio(reached < 0 ? 0 : memory[slot].Row(seen.Row)[reached], chance) : 0;
        }

        // A transition with no reward leaves the bets as they were, once any has been made.
        ratios[way..].Fill(_bets.HasBegun ? 1 : 0);
    }

    /// <summary>
    /// Gives each start the Dirichlet prediction from the row's visits since then, and sums their ratios.
    /// </summary>
    private double UpdateStarts(in SeenTransition seen, double chance)
    {
        var visits = 0;
        var alike = 0;
        var ratio = (float)Ratio(chance, chance);
        var sum = 0.0;
        for (var age = 0; age < Recent.Count; age++)
        {
            if (age > 0 && Recent[age].Row == seen.Row)
            {
                visits++;
                alike += Recent[age].Next == seen.Next ? 1 : 0;
                ratio = (float)Ratio(((OldRowVisits * chance) + alike) / (OldRowVisits + visits), chance);
            }

            // The ceiling is for a threshold that is set beyond single precision, and so is never passed.
            ref var ofStart = ref Recent.Ratio(age);
            ofStart = Math.Min(ofStart * ratio, float.MaxValue / Window / (float)LargestRatio);
            sum += ofStart;
        }

        return sum;
    }

    /// <summary>The likelihood ratios of one fixed way, over all starts: their sum, and the largest.</summary>
    private struct FixedWay
    {
        public double Sum;
        public double Largest;
        public int AgeOfLargest;

        public void Update(double ratio)
        {
            AgeOfLargest = Largest > 1 ? Math.Min(AgeOfLargest + 1, Window) : 0;
            Sum = Math.Min((Sum + 1) * ratio, Detection.EvidenceTable.Ceiling);
            Largest = Math.Min(Math.Max(Largest, 1) * ratio, Detection.EvidenceTable.Ceiling);
        }
    }
}
