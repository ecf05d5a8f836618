using MathNet.Numerics;

namespace QcdMdp.Inventory;

/// <summary>The distribution of one period's demand. Its parameters are checked when the scenario is planned.</summary>
public abstract class Demand
{
    private const double MaxMean = 1e6;

    private Demand() { }

    /// <summary>The expected demand.</summary>
    public abstract double Mean { get; }

    /// <summary>Poisson demand, whose variance equals its mean.</summary>
    public static Demand Poisson(double mean) => new PoissonDemand(mean);

    /// <summary>Every whole number from <paramref name="min"/> to <paramref name="max"/> inclusive is equally likely.</summary>
    public static Demand Uniform(int min, int max) => new UniformDemand(min, max);

    /// <summary>Negative-binomial demand, for a variance above the mean.</summary>
    public static Demand NegativeBinomial(double mean, double variance) => new NegativeBinomialDemand(mean, variance);

    /// <summary>Any distribution, as the probabilities of 0, 1, 2, … units.</summary>
    public static Demand Empirical(IEnumerable<double> probabilities) => new EmpiricalDemand([.. probabilities]);

    /// <summary>ln P(demand = <paramref name="units"/>), accurate where the probability itself underflows.</summary>
    internal abstract double LogProbability(int units);

    /// <summary>A demand beyond which there is no probability worth counting.</summary>
    internal abstract int Reach { get; }

    /// <summary>The family and its parameters. Saved state is tied to this text, so it must never change.</summary>
    internal abstract string Identity { get; }

    /// <summary>The parameters that a family of regimes can vary.</summary>
    internal virtual IReadOnlyDictionary<string, double> Parameters => new Dictionary<string, double>();

    internal virtual Demand With(string parameter, double value) => this;

    internal Demand Scaled(double factor) => factor == 1 ? this : With("mean", Mean * factor);

    internal abstract void Check(Problems problems, string place);

    /// <summary>ln P(demand ≥ y) for y = 0 … <paramref name="last"/>, summed from the far end, since 1 − cdf loses the tail.</summary>
    internal double[] LogTails(int last)
    {
        var tails = new double[last + 1];
        var below = 0.0;
        for (var units = 0; units < last; units++)
        {
            below += Math.Exp(LogProbability(units));
        }
        tails[last] = below < 0.99 ? Math.Log(1 - below) : SumTail(last);
        for (var y = last - 1; y > 0; y--)
        {
            tails[y] = Math.Min(0, LogSum(tails[y + 1], LogProbability(y)));
        }
        tails[0] = 0;
        return tails;
    }

    private double SumTail(int from)
    {
        var sum = double.NegativeInfinity;
        for (var units = from; ; units++)
        {
            var term = LogProbability(units);
            sum = LogSum(sum, term);
            if (units >= Reach && (term < sum - 45 || double.IsNegativeInfinity(term)))
            {
                return sum;
            }
        }
    }

    private static double LogSum(double a, double b) =>
        double.IsNegativeInfinity(a) ? b : Math.Max(a, b) + Math.Log(1 + Math.Exp(-Math.Abs(a - b)));

    private sealed class PoissonDemand(double mean) : Demand
    {
        public override double Mean => mean;

        internal override int Reach => (int)(mean + (10 * Math.Sqrt(mean)) + 20);

        internal override string Identity => Invariant($"poisson({mean})");

        internal override IReadOnlyDictionary<string, double> Parameters =>
            new Dictionary<string, double> { ["mean"] = mean };

        internal override double LogProbability(int units) =>
            mean == 0
                ? (units == 0 ? 0 : double.NegativeInfinity)
                : MathNet.Numerics.Distributions.Poisson.PMFLn(mean, units);

        internal override Demand With(string parameter, double value) => new PoissonDemand(value);

        internal override void Check(Problems problems, string place) =>
            problems.Range($"{place}.mean", mean, 0, MaxMean);
    }

    private sealed class UniformDemand(int min, int max) : Demand
    {
        public override double Mean => (min + (double)max) / 2;

        internal override int Reach => max;

        internal override string Identity => Invariant($"uniform({min},{max})");

        internal override IReadOnlyDictionary<string, double> Parameters =>
            new Dictionary<string, double> { ["min"] = min, ["max"] = max };

        internal override double LogProbability(int units) =>
            units < min || units > max ? double.NegativeInfinity : -Math.Log(max - min + 1);

        internal override Demand With(string parameter, double value) =>
            parameter == "min"
                ? new UniformDemand((int)Math.Round(value), max)
                : new UniformDemand(min, (int)Math.Round(value));

        internal override void Check(Problems problems, string place)
        {
            if (problems.Range($"{place}.min", min, 0, MaxMean))
            {
                problems.Range($"{place}.max", max, min, MaxMean);
            }
        }
    }

    private sealed class NegativeBinomialDemand(double mean, double variance) : Demand
    {
        private const double MaxDispersion = 1e4;

        public override double Mean => mean;

        internal override int Reach => (int)(mean + (10 * Math.Sqrt(variance)) + (30 * variance / mean));

        internal override string Identity => Invariant($"negative-binomial({mean},{variance})");

        internal override IReadOnlyDictionary<string, double> Parameters =>
            new Dictionary<string, double> { ["mean"] = mean, ["variance"] = variance };

        internal override double LogProbability(int units)
        {
            var shape = mean * mean / (variance - mean);
            var p = mean / variance;
            return SpecialFunctions.GammaLn(shape + units)
                - SpecialFunctions.GammaLn(shape)
                - SpecialFunctions.FactorialLn(units)
                + (shape * Math.Log(p))
                + (units * Math.Log(1 - p));
        }

        // A new mean keeps the ratio of variance to mean.
        internal override Demand With(string parameter, double value) =>
            parameter == "mean"
                ? new NegativeBinomialDemand(value, value * variance / mean)
                : new NegativeBinomialDemand(mean, value);

        internal override void Check(Problems problems, string place)
        {
            if (
                problems.Range($"{place}.mean", mean, 1e-9, MaxMean)
                && !(variance > mean * (1 + 1e-6) && variance <= mean * MaxDispersion)
            )
            {
                problems.Add(
                    $"{place}.variance",
                    $"is {variance}, but must be above the mean ({mean}) and at most {MaxDispersion} times it. For a variance equal to the mean, use poisson."
                );
            }
        }
    }

    private sealed class EmpiricalDemand(double[] probabilities) : Demand
    {
        private readonly double _total = probabilities.Sum();

        public override double Mean => probabilities.Select((p, units) => p * units).Sum() / _total;

        internal override int Reach => probabilities.Length - 1;

        internal override string Identity => $"empirical({NumberDigest.Of(probabilities)})";

        internal override double LogProbability(int units) =>
            units < probabilities.Length ? Math.Log(probabilities[units] / _total) : double.NegativeInfinity;

        internal override void Check(Problems problems, string place) =>
            problems.Distribution($"{place}.probabilities", probabilities);
    }
}
