using MathNet.Numerics;

namespace QcdMdp.Inventory;

/// <summary>The distribution of one period's demand. Its parameters are checked when the scenario is planned.</summary>
public abstract class Demand
{
    /// <summary>The largest mean or bound accepted. A sampler holds an entry for every possible demand.</summary>
    private const double MaxMean = 1e6;

    /// <summary>Below this cdf, 1 − cdf loses at most two digits, so the tail need not be summed.</summary>
    private const double MaxCdfToSubtract = 0.99;

    /// <summary>A term this many nats below a sum is 3e-20 of it, which a double cannot register.</summary>
    private const double NegligibleNats = 45;

    /// <summary>How many standard deviations above the mean an unbounded demand is followed.</summary>
    private const double TailDeviations = 10;

    private Demand() { }

    /// <summary>The expected demand.</summary>
    public abstract double Mean { get; }

    /// <summary>A demand beyond which there is no probability worth counting.</summary>
    internal abstract int PracticalMaximum { get; }

    /// <summary>The family and its parameters. Saved state is tied to this text, so it must never change.</summary>
    internal abstract string Identity { get; }

    /// <summary>What the scenario file calls the family.</summary>
    internal string TypeName => Identity[..Identity.IndexOf('(', StringComparison.Ordinal)];

    /// <summary>As they were given. Null unless it is empirical.</summary>
    internal virtual IReadOnlyList<double>? Probabilities => null;

    /// <summary>The parameters that a family of regimes can vary.</summary>
    internal virtual IReadOnlyDictionary<string, double> Parameters => new Dictionary<string, double>();

    /// <summary>Poisson demand, whose variance equals its mean.</summary>
    public static Demand Poisson(double mean) => new PoissonDemand(mean);

    /// <summary>
    /// Every whole number from <paramref name="min"/> to <paramref name="max"/> inclusive is equally likely.
    /// </summary>
    public static Demand Uniform(int min, int max) => new UniformDemand(min, max);

    /// <summary>Negative-binomial demand, for a variance above the mean.</summary>
    public static Demand NegativeBinomial(double mean, double variance) => new NegativeBinomialDemand(mean, variance);

    /// <summary>Any distribution, as the probabilities of 0, 1, 2, … units.</summary>
    public static Demand Empirical(IEnumerable<double> probabilities) => new EmpiricalDemand([.. probabilities]);

    /// <summary>ln P(demand = <paramref name="units"/>), accurate where the probability itself underflows.</summary>
    internal abstract double LogProbability(int units);

    /// <summary>The same kind of demand with one of its <see cref="Parameters"/> changed.</summary>
    internal virtual Demand With(string parameter, double value) => this;

    internal Demand Scaled(double factor) => factor == 1 ? this : With("mean", Mean * factor);

    internal abstract void Check(Problems problems, string place);

    /// <summary>
    /// ln P(demand ≥ y) for y = 0 … <paramref name="last"/>, summed from the far end, since 1 − cdf loses the tail.
    /// </summary>
    internal double[] LogTails(int last)
    {
        var belowLast = 0.0;
        for (var units = 0; units < last; units++)
        {
            belowLast += Math.Exp(LogProbability(units));
        }

        var logTails = new double[last + 1];
        logTails[last] = belowLast < MaxCdfToSubtract ? Math.Log(1 - belowLast) : SumLogTail(last);
        for (var units = last - 1; units > 0; units--)
        {
            logTails[units] = Math.Min(0, LogSumExp(logTails[units + 1], LogProbability(units)));
        }

        logTails[0] = 0;
        return logTails;
    }

    private double SumLogTail(int from)
    {
        var logSum = double.NegativeInfinity;
        for (var units = from; ; units++)
        {
            var logTerm = LogProbability(units);
            logSum = LogSumExp(logSum, logTerm);
            var isNegligible = logTerm < logSum - NegligibleNats || double.IsNegativeInfinity(logTerm);
            if (units >= PracticalMaximum && isNegligible)
            {
                return logSum;
            }
        }
    }

    /// <summary>ln(exp(first) + exp(second)), without forming either exponential.</summary>
    private static double LogSumExp(double first, double second)
    {
        if (double.IsNegativeInfinity(first))
        {
            return second;
        }

        return Math.Max(first, second) + Math.Log(1 + Math.Exp(-Math.Abs(first - second)));
    }

    private sealed class PoissonDemand(double mean) : Demand
    {
        /// <summary>For small means, whose tail is long beside their standard deviation.</summary>
        private const double ExtraTailUnits = 20;

        public override double Mean => mean;

        internal override int PracticalMaximum => (int)(mean + (TailDeviations * Math.Sqrt(mean)) + ExtraTailUnits);

        internal override string Identity => Invariant($"poisson({mean})");

        internal override IReadOnlyDictionary<string, double> Parameters =>
            new Dictionary<string, double> { ["mean"] = mean };

        internal override double LogProbability(int units)
        {
            // Math.NET refuses a mean of 0.
            if (mean == 0)
            {
                return units == 0 ? 0 : double.NegativeInfinity;
            }

            return MathNet.Numerics.Distributions.Poisson.PMFLn(mean, units);
        }

        internal override Demand With(string parameter, double value) => new PoissonDemand(value);

        internal override void Check(Problems problems, string place) =>
            problems.CheckRange($"{place}.mean", mean, 0, MaxMean);
    }

    private sealed class UniformDemand(int min, int max) : Demand
    {
        public override double Mean => (min + (double)max) / 2;

        internal override int PracticalMaximum => max;

        internal override string Identity => Invariant($"uniform({min},{max})");

        internal override IReadOnlyDictionary<string, double> Parameters =>
            new Dictionary<string, double> { ["min"] = min, ["max"] = max };

        internal override double LogProbability(int units) =>
            units < min || units > max ? double.NegativeInfinity : -Math.Log(max - min + 1);

        internal override Demand With(string parameter, double value)
        {
            var bound = (int)Math.Round(value);
            return parameter == "min" ? new UniformDemand(bound, max) : new UniformDemand(min, bound);
        }

        internal override void Check(Problems problems, string place)
        {
            if (problems.CheckRange($"{place}.min", min, 0, MaxMean))
            {
                problems.CheckRange($"{place}.max", max, min, MaxMean);
            }
        }
    }

    private sealed class NegativeBinomialDemand(double mean, double variance) : Demand
    {
        /// <summary>The formulas divide by the mean.</summary>
        private const double MinMean = 1e-9;

        /// <summary>Dispersion is variance / mean. As it nears 1, the shape grows without bound.</summary>
        private const double MinDispersion = 1 + 1e-6;

        /// <summary>Keeps <see cref="PracticalMaximum"/>, and so a sampler's table, within a few million.</summary>
        private const double MaxDispersion = 1e4;

        /// <summary>The far tail is geometric: it falls by about a factor of e for each dispersion's worth.</summary>
        private const double ExtraTailDispersions = 30;

        public override double Mean => mean;

        internal override int PracticalMaximum =>
            (int)(mean + (TailDeviations * Math.Sqrt(variance)) + (ExtraTailDispersions * variance / mean));

        internal override string Identity => Invariant($"negative-binomial({mean},{variance})");

        internal override IReadOnlyDictionary<string, double> Parameters =>
            new Dictionary<string, double> { ["mean"] = mean, ["variance"] = variance };

        // P(k) = Γ(r + k) / (Γ(r) k!) × p^r (1 − p)^k, with shape r and success probability p.
        internal override double LogProbability(int units)
        {
            var shape = mean * mean / (variance - mean);
            var success = mean / variance;
            return SpecialFunctions.GammaLn(shape + units)
                - SpecialFunctions.GammaLn(shape)
                - SpecialFunctions.FactorialLn(units)
                + (shape * Math.Log(success))
                + (units * Math.Log(1 - success));
        }

        // A new mean keeps the ratio of variance to mean.
        internal override Demand With(string parameter, double value) =>
            parameter == "mean"
                ? new NegativeBinomialDemand(value, value * variance / mean)
                : new NegativeBinomialDemand(mean, value);

        internal override void Check(Problems problems, string place)
        {
            if (!problems.CheckRange($"{place}.mean", mean, MinMean, MaxMean))
            {
                return;
            }

            var isVarianceValid = variance > mean * MinDispersion && variance <= mean * MaxDispersion;
            if (!isVarianceValid)
            {
                problems.Add(
                    $"{place}.variance",
                    $"is {variance}, but must be above the mean ({mean}) and at most {MaxDispersion} times it. "
                        + $"For a variance equal to the mean, use poisson."
                );
            }
        }
    }

    private sealed class EmpiricalDemand(double[] probabilities) : Demand
    {
        // Probabilities that were rounded when written sum to nearly 1, and are rescaled.
        private readonly double _total = probabilities.Sum();

        public override double Mean => probabilities.Select((probability, units) => probability * units).Sum() / _total;

        internal override int PracticalMaximum => probabilities.Length - 1;

        internal override IReadOnlyList<double> Probabilities => probabilities;

        internal override string Identity => $"empirical({NumberDigest.Of(probabilities)})";

        internal override double LogProbability(int units) =>
            units < probabilities.Length ? Math.Log(probabilities[units] / _total) : double.NegativeInfinity;

        internal override void Check(Problems problems, string place) =>
            problems.CheckDistribution($"{place}.probabilities", probabilities);
    }
}
