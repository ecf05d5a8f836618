namespace QcdMdp.Recurring;

/// <summary>
/// A lattice of <em>beliefs</em>, each a probability for every regime. Any belief is a weighted mean of as many lattice
/// points as there are regimes: the corners of its simplex in Freudenthal's triangulation.
/// </summary>
/// <remarks>
/// The coordinates are tail sums: coordinate k is the chance of a regime after the k-th, so they never rise with k.
/// Each is cut at the same knots. These lie closer near 0 and 1, where beliefs spend most of their time.
/// </remarks>
internal sealed class BeliefLattice
{
    private readonly double[] _knots;

    // By point, then regime.
    private readonly double[] _beliefs;

    /// <param name="regimes">Two or more.</param>
    /// <param name="intervals">The pieces into which each coordinate is cut.</param>
    public BeliefLattice(int regimes, int intervals)
    {
        Regimes = regimes;
        Points = (int)CountPoints(regimes, intervals);
        _knots =
        [
            .. Enumerable.Range(0, intervals + 1).Select(knot => (1 - double.CosPi((double)knot / intervals)) / 2),
        ];
        _beliefs = new double[Points * regimes];
        Enumerate(new int[regimes - 1], coordinate: 0, highestKnot: intervals);
    }

    public int Regimes { get; }

    /// <summary>Point 0 is certainty of the first regime.</summary>
    public int Points { get; }

    public static long CountPoints(int regimes, int intervals) => Choose(intervals + regimes - 1, regimes - 1);

    public ReadOnlySpan<double> Belief(int point) => _beliefs.AsSpan(point * Regimes, Regimes);

    /// <summary>Writes a belief as a weighted mean of points.</summary>
    public void Locate(ReadOnlySpan<double> belief, Span<int> corners, Span<double> weights)
    {
        Span<int> knots = stackalloc int[Regimes - 1];
        Span<double> shares = stackalloc double[Regimes - 1];
        var tail = 0.0;
        for (var coordinate = knots.Length - 1; coordinate >= 0; coordinate--)
        {
            tail = Math.Min(1, tail + belief[coordinate + 1]);
            (knots[coordinate], shares[coordinate]) = IntervalOf(tail);
        }

        // From the lowest corner, raise one coordinate at a time, the one that is furthest into its interval first.
        var shareBefore = 1.0;
        for (var corner = 0; corner < knots.Length; corner++)
        {
            var furthest = FirstLargest(shares);
            corners[corner] = PointAt(knots);
            weights[corner] = shareBefore - shares[furthest];
            shareBefore = shares[furthest];
            knots[furthest]++;
            shares[furthest] = double.NegativeInfinity;
        }

        corners[^1] = PointAt(knots);
        weights[^1] = shareBefore;
    }

    // The first, so that of two equal coordinates the earlier is raised first and they never rise.
    private static int FirstLargest(ReadOnlySpan<double> shares)
    {
        var largest = 0;
        for (var i = 1; i < shares.Length; i++)
        {
            largest = shares[i] > shares[largest] ? i : largest;
        }

        return largest;
    }

    /// <summary>Numbers the falling sequences without gaps, by the combinatorial number system.</summary>
    private static int PointAt(ReadOnlySpan<int> knots)
    {
        var point = 0L;
        for (var coordinate = 0; coordinate < knots.Length; coordinate++)
        {
            var remaining = knots.Length - coordinate;
            point += Choose(knots[coordinate] + remaining - 1, remaining);
        }

        return (int)point;
    }

    private static long Choose(int from, int taken)
    {
        var ways = 1L;
        for (var i = 1; i <= taken; i++)
        {
            ways = ways * (from - i + 1) / i;
        }

        return ways;
    }

    private (int LowerKnot, double Share) IntervalOf(double tail)
    {
        var found = Array.BinarySearch(_knots, tail);
        var lower = Math.Min(found < 0 ? ~found - 1 : found, _knots.Length - 2);
        return (lower, (tail - _knots[lower]) / (_knots[lower + 1] - _knots[lower]));
    }

    private void Enumerate(int[] knots, int coordinate, int highestKnot)
    {
        if (coordinate == knots.Length)
        {
            Tabulate(knots);
            return;
        }

        for (var knot = 0; knot <= highestKnot; knot++)
        {
            knots[coordinate] = knot;
            Enumerate(knots, coordinate + 1, highestKnot: knot);
        }
    }

    private void Tabulate(int[] knots)
    {
        var belief = _beliefs.AsSpan(PointAt(knots) * Regimes, Regimes);
        var tailBefore = 1.0;
        for (var regime = 0; regime < knots.Length; regime++)
        {
            belief[regime] = tailBefore - _knots[knots[regime]];
            tailBefore = _knots[knots[regime]];
        }

        belief[^1] = tailBefore;
    }
}
