namespace QcdMdp.Discovery;

/// <summary>
/// Regimes that each blend a low and a high table in a proportion of their own, their <em>level</em>. It is fitted by
/// expectation-maximisation, as if each transition came from one of the two tables.
/// </summary>
/// <param name="rowClasses">The classes of cell that make up each kind of row, which sum to 1 in a table.</param>
/// <param name="regimes">How many regimes there are.</param>
internal sealed class LevelBlend(Range[] rowClasses, int regimes)
{
    /// <summary>The rounds in one fit. Each fit starts from the last.</summary>
    private const int Rounds = 20;

    /// <summary>The first two regimes start this far from the tables. At 0 a level could never move.</summary>
    private const double FirstMargin = 0.1;

    private readonly double[] _levels =
    [
        .. Enumerable
            .Range(0, regimes)
            .Select(regime =>
                regime switch
                {
                    0 => FirstMargin,
                    1 => 1 - FirstMargin,
                    _ => 0.5,
                }
            ),
    ];

    // By class of cell. Empty until the first fit.
    private double[] _low = [];
    private double[] _high = [];

    public double Chance(int cellClass, int regime) => double.Lerp(_low[cellClass], _high[cellClass], _levels[regime]);

    /// <param name="counts">By class of cell, then regime. All are above 0.</param>
    public void Fit(double[] counts)
    {
        var classes = counts.Length / regimes;
        if (_low.Length == 0)
        {
            _low = Normalised([.. counts.Chunk(regimes).Select(ofClass => ofClass[0])]);
            _high = Normalised([.. counts.Chunk(regimes).Select(ofClass => ofClass[Math.Min(1, regimes - 1)])]);
        }

        for (var round = 0; round < Rounds; round++)
        {
            var lowCounts = new double[classes];
            var highCounts = new double[classes];
            var highByRegime = new double[regimes];
            var allByRegime = new double[regimes];
            for (var place = 0; place < counts.Length; place++)
            {
                var (cellClass, regime) = Math.DivRem(place, regimes);
                var fromHigh = counts[place] * _levels[regime] * _high[cellClass] / Chance(cellClass, regime);
                highCounts[cellClass] += fromHigh;
                lowCounts[cellClass] += Math.Max(0, counts[place] - fromHigh);
                highByRegime[regime] += fromHigh;
                allByRegime[regime] += counts[place];
            }

            _low = Normalised(lowCounts);
            _high = Normalised(highCounts);
            for (var regime = 0; regime < regimes; regime++)
            {
                _levels[regime] = highByRegime[regime] / allByRegime[regime];
            }
        }
    }

    private double[] Normalised(double[] counts)
    {
        foreach (var classes in rowClasses)
        {
            var ofRow = counts.AsSpan(classes);
            var total = Sums.Of(ofRow) + (ofRow.Length * DiscoveryTuning.LeastVisits);
            foreach (ref var count in ofRow)
            {
                count = (count + DiscoveryTuning.LeastVisits) / total;
            }
        }

        return counts;
    }
}
