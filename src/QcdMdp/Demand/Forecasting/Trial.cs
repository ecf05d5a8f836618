using System.Runtime.Intrinsics;
using static QcdMdp.Forecasting.ForecastTuning.Dispersion;

namespace QcdMdp.Forecasting;

/// <summary>Four explanations, tried against one period: what each expected, and what follows if it holds.</summary>
/// <remarks>The four are one vector, since their logarithms, roots and divisions are much of a step's time.</remarks>
internal readonly struct Trial
{
    /// <summary>No level is quite 0, since levels are divided by.</summary>
    public const double LeastLevel = 1e-9;

    private readonly double _factor;
    private readonly double _doubtOfFactor;
    private readonly Vector256<double> _levels;
    private readonly Vector256<double> _doubts;
    private readonly Vector256<double> _means;
    private readonly Vector256<double> _dispersions;
    private readonly Vector256<double> _variances;

    // The variance of each demand, where the sales were a floor.
    private readonly Vector256<double> _hidden;

    public Trial(ReadOnlySpan<Explanation> four, in PeriodSales period, in Noise noise)
    {
        _factor = period.Factor;
        _doubtOfFactor = period.Doubt;
        var levels = Vector256.Create(four[0].Level, four[1].Level, four[2].Level, four[3].Level);
        _levels = Vector256.MaxNative(levels, Vector256.Create(LeastLevel));
        _doubts = Vector256.Create(four[0].Variance, four[1].Variance, four[2].Variance, four[3].Variance);
        _means = _levels * _factor;
        _dispersions = noise.At(_means);
        _variances = (_means * (_dispersions + (_doubtOfFactor * _means))) + (_doubts * (_factor * _factor));
        Demands = Vector256.Create(period.Sold);
        if (period.IsFloor)
        {
            for (var index = 0; index < four.Length; index++)
            {
                var (chance, demand) = Expected(index).ToDistribution().AtLeast(period.Sold);
                Likelihoods = Likelihoods.WithElement(index, chance);
                Demands = Demands.WithElement(index, demand.Mean);
                _hidden = _hidden.WithElement(index, demand.Variance);
            }
        }
        else
        {
            Likelihoods = CountDistribution.RoughChances(period.Sold, _means, _variances);
        }

        // Nothing can sell at a level of 0.
        var isPaused = Vector256.Equals(levels, Vector256<double>.Zero);
        Likelihoods = Vector256.ConditionalSelect(isPaused, Vector256.Create(period.Sold == 0 ? 1.0 : 0), Likelihoods);
    }

    /// <summary>The chance that each gave the sales.</summary>
    public Vector256<double> Likelihoods { get; }

    /// <summary>The period's demand under each, with what a floor hid.</summary>
    public Vector256<double> Demands { get; }

    public Moments Expected(int index) => new(_means[index], _variances[index]);

    public double Dispersion(int index) => _dispersions[index] + (_doubtOfFactor * _means[index]);

    /// <summary>The forecast's error over some chances, without the part that doubt about the level explains.</summary>
    public Noise.Error Error(Vector256<double> chances)
    {
        var one = Vector256<double>.One;
        var gaps = Demands - _means;
        var poissonShares = one / Vector256.MaxNative(one, _dispersions);
        var hidden = _hidden * (poissonShares + (HiddenWeight * (one - poissonShares)));
        var sharesOfNoise = _means * _dispersions / _variances;
        return new Noise.Error(
            Squared: Vector256.Sum(chances * sharesOfNoise * ((gaps * gaps) + hidden)),
            Poisson: Vector256.Sum(chances * (_means + Demands)) / 2
        );
    }

    /// <summary>A Kalman step. What a floor leaves unknown of the demand stays as doubt about the level.</summary>
    public (Vector256<double> Levels, Vector256<double> Variances) Updated(in Noise noise)
    {
        var gains = _doubts * _factor / _variances;
        var levels = Vector256.MaxNative(_levels + (gains * (Demands - _means)), Vector256.Create(LeastLevel));
        var doubtsLeft = _doubts * (Vector256<double>.One - (gains * _factor)) * levels / _levels;
        var wander = UsualLevel.WanderOfShift * levels * noise.At(levels);
        return (levels, doubtsLeft + (gains * gains * _hidden) + wander);
    }
}
