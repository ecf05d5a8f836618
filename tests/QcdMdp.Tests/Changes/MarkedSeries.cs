using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace QcdMdp.Tests.Changes;

/// <summary>A seeded series with the places of its changes, and the usual rival at finding them.</summary>
internal sealed record MarkedSeries(double[] Values, List<int> Changes)
{
    /// <summary>A mark is right within so many steps, as in van den Burg and Williams' benchmark.</summary>
    private const int Margin = 5;

    /// <param name="traits">Any of trend, outliers, slopes, spreads, carry and heavy.</param>
    /// <param name="seed">Gives the series.</param>
    public static MarkedSeries Of(string traits, int seed)
    {
        var random = new Random(seed);
        var (values, changes) = (new List<double>(), new List<int>());
        var (level, noise, spread) = (0.0, 0.0, 1.0);
        var slope = traits.Contains("trend") ? 0.06 * (random.NextDouble() - 0.5) : 0;
        for (var stretches = random.Next(1, 7); stretches > 0; stretches--)
        {
            for (var left = random.Next(40, 200); left > 0; left--)
            {
                var fresh = traits.Contains("heavy") ? StudentT.Sample(random, 0, 1, 3) : Normal.Sample(random, 0, 1);
                noise = traits.Contains("carry") ? (0.6 * noise) + (0.8 * fresh) : fresh;
                var isOutlier = traits.Contains("outliers") && random.NextDouble() < 0.02;
                values.Add((level += slope) + (spread * noise) + (isOutlier ? random.Next(-20, 20) : 0));
            }

            changes.Add(values.Count);
            var size = (1.5 + (2.5 * random.NextDouble())) * (random.Next(2) == 0 ? -1 : 1);
            if (traits.Contains("slopes"))
            {
                slope += size / 20;
            }
            else if (traits.Contains("spreads"))
            {
                spread = spread == 1 ? 3 : 1;
            }
            else
            {
                level += size;
            }
        }

        return new([.. values], changes[..^1]);
    }

    /// <summary>The start counts as a change that both have, so that a series with none can be scored.</summary>
    public double F1(IEnumerable<int> marks)
    {
        var unused = marks.ToList();
        var count = unused.Count;
        var right = Changes.Count(change =>
            unused.Remove(unused.FirstOrDefault(mark => Math.Abs(mark - change) <= Margin, -1))
        );
        return 2.0 * (right + 1) / (count + Changes.Count + 2);
    }

    /// <summary>Splits at the largest change of mean, while that gains more than a multiple of σ² log n.</summary>
    public List<int> BinarySegmentation(double multiple)
    {
        var deviation = Values.Skip(1).Zip(Values, (value, before) => Math.Abs(value - before)).Median() / 0.954;
        var sums = new double[Values.Length + 1];
        foreach (var (place, value) in Values.Index())
        {
            sums[place + 1] = sums[place] + value;
        }

        double Explained(int first, int end) => Math.Pow(sums[end] - sums[first], 2) / (end - first);
        List<int> Split(int first, int end)
        {
            var (gain, place) = Enumerable
                .Range(first + Margin, Math.Max(0, end - first - (2 * Margin)))
                .Select(at => (Explained(first, at) + Explained(at, end) - Explained(first, end), at))
                .DefaultIfEmpty()
                .Max();
            return gain > multiple * deviation * deviation * Math.Log(Values.Length)
                ? [.. Split(first, place), place, .. Split(place, end)]
                : [];
        }

        return Split(0, Values.Length);
    }
}
