using MathNet.Numerics.Distributions;

namespace QcdMdp.Tests.Changes;

/// <summary>Endless series in which nothing changes, and the rival that is told what will.</summary>
internal static class Noises
{
    public static IEnumerable<double> Of(string kind, Random random)
    {
        var (carried, before) = (0.0, 0.0);
        double Plain() => Normal.Sample(random, 0, 1);
        double Heavy(int freedom) => StudentT.Sample(random, 0, 1, freedom);
        return Enumerable
            .InfiniteSequence(0, 1)
            .Select(step =>
                kind switch
                {
                    "normal" => Plain(),
                    "t5" => Heavy(5),
                    "t3" => Heavy(3),
                    "cauchy" => Heavy(1),
                    "log-normal" => Math.Exp(Plain()),
                    "outliers" => Plain() + (random.NextDouble() < 0.01 ? 10 : 0),
                    "counts" => Poisson.Sample(random, 2),
                    "sparse" => Poisson.Sample(random, 0.3),
                    "rounded" => Math.Round(0.4 * Plain()),
                    "rare" => Poisson.Sample(random, 0.05),
                    "carry 0.5" => carried = (0.5 * carried) + Plain(),
                    "carry 0.9" => carried = (0.9 * carried) + Plain(),
                    "heavy carry" => carried = (0.7 * carried) + Heavy(3),
                    "slow under fast" => (carried = (0.95 * carried) + (0.3 * Plain())) + Plain(),
                    "moving average" => before + (before = Plain()),
                    "faint trend" => (0.002 * step) + Plain(),
                    "trend" => (0.01 * step) + Plain(),
                    "steep trend" => (3.0 * step) + Plain(),
                    "trend with gaps" => step % 300 > 250 || random.NextDouble() < 0.1
                        ? double.NaN
                        : (0.1 * step) + Plain(),
                    _ => throw new ArgumentException(kind),
                }
            );
    }

    /// <summary>
    /// The mean delay of Page's CUSUM for a known shift of normal noise, at the threshold that gives a mean time
    /// between false alarms. Both are from the Markov chain of Brook and Evans.
    /// </summary>
    public static double DelayOfToldCusum(double shift, double stepsPerFalseAlarm)
    {
        var (low, high) = (0.0, 20.0);
        for (var round = 0; round < 20; round++)
        {
            var middle = (low + high) / 2;
            (low, high) = RunLength(-shift / 2, middle) < stepsPerFalseAlarm ? (middle, high) : (low, middle);
        }

        return RunLength(shift / 2, high);
    }

    private static double RunLength(double drift, double threshold)
    {
        const int Cells = 80;
        var width = threshold / (Cells - 0.5);
        double Below(int from, double cell) => Normal.CDF(drift, 1, (cell - from) * width);
        var matrix = MathNet.Numerics.LinearAlgebra.CreateMatrix.Dense<double>(Cells, Cells, (from, to) =>
            (from == to ? 1 : 0) - Below(from, to + 0.5) + (to == 0 ? 0 : Below(from, to - 0.5))
        );
        return matrix.Solve(MathNet.Numerics.LinearAlgebra.CreateVector.Dense(Cells, 1.0))[0];
    }
}
