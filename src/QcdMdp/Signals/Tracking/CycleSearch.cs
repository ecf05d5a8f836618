using System.Numerics.Tensors;
using static QcdMdp.Tracking.SignalTuning.Cycles;

namespace QcdMdp.Tracking;

/// <summary>
/// Finds the cycles of a signal from its correlation with itself at every lag. The short cycle, such as a day, is the
/// lag whose multiples all correlate. The long one, such as a week, is the best of those multiples.
/// </summary>
/// <remarks>It always names two. Whether they are worth anything is for <see cref="CycleShape"/> to learn.</remarks>
internal sealed class CycleSearch
{
    private const int ShortestCycle = 2;
    private const double PairMemory = CyclesKept * LongestFound;

    // The standardised values, and the discounted sums of their products with the newest: the longest lag first.
    private readonly SignalHistory _standardised = new(LongestFound);
    private readonly double[] _products = new double[LongestFound];
    private double _mean;
    private double _variance;

    /// <param name="value">The newest value.</param>
    /// <param name="count">How many there have been, with it.</param>
    public void Learn(double value, long count)
    {
        var gain = 1 / Math.Min(count, StandardMemory);
        var gap = value - _mean;
        _mean += gain * gap;
        _variance += gain * ((gap * (value - _mean)) - _variance);
        var standard = _variance > 0 ? (value - _mean) / Math.Sqrt(_variance) : 0;
        standard = Math.Clamp(standard, -MostDeviations, MostDeviations);

        var earlier = _standardised.All;
        var products = _products.AsSpan(^earlier.Length);
        TensorPrimitives.MultiplyAdd(earlier, standard, products, products);
        _standardised.Add(standard);
        if (count % StepsBetweenSearches == 0)
        {
            TensorPrimitives.Multiply(_products, 1 - (StepsBetweenSearches / PairMemory), _products);
        }
    }

    /// <param name="count">How many values there have been.</param>
    public (int Short, int Long) Find(long count)
    {
        var longestLag = (int)Math.Min(count - 1, LongestFound);
        var shortCycle = FindShort(longestLag);
        var best = (Cycle: shortCycle, Correlation: double.NegativeInfinity);
        for (var lag = 2 * shortCycle; lag <= longestLag; lag += shortCycle)
        {
            var pairs = PairMemory * (1 - Math.Exp((lag - count) / PairMemory));
            var correlation = _products[^lag] / (pairs + DoubtfulPairs);
            best = correlation > best.Correlation ? (lag, correlation) : best;
        }

        return (shortCycle, best.Cycle);
    }

    public void Save(BinaryWriter writer)
    {
        _standardised.Save(writer);
        writer.WriteAll(_products);
        writer.WriteEach([_mean, _variance]);
    }

    public void Load(BinaryReader reader)
    {
        _standardised.Load(reader);
        reader.ReadAll(_products);
        (_mean, _variance) = (reader.ReadDouble(), reader.ReadDouble());
    }

    // Noise in a sum grows with the root of its terms, so that is what makes sums over different lags comparable.
    private int FindShort(int longestLag)
    {
        var best = (Cycle: ShortestCycle, Score: 0.0);
        for (var cycle = ShortestCycle; cycle <= longestLag; cycle++)
        {
            var (sum, terms) = (0.0, 0);
            for (var lag = cycle; lag <= longestLag; lag += cycle, terms++)
            {
                // A signal that merely drifts correlates as well half a cycle earlier.
                sum += _products[^lag] - _products[^(lag - (cycle / 2))];
            }

            var score = sum / Math.Sqrt(terms);
            best = score > best.Score ? (cycle, score) : best;
        }

        return best.Cycle;
    }
}
