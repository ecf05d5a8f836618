using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>A hidden Markov chain of regimes, fitted to the first steps of a log by the Baum-Welch algorithm.</summary>
internal sealed class HiddenChainFit
{
    private readonly bool[] _startsRun;
    private readonly int _regimes;

    // By step, then regime.
    private double[] _chances;
    private double[] _likelihoods = [];

    private HiddenChainFit(IRegimeModels models, bool[] startsRun, double[] chances)
    {
        Models = models;
        _startsRun = startsRun;
        _regimes = models.Regimes;
        _chances = chances;
        Shares = [.. Enumerable.Repeat(1.0 / _regimes, _regimes)];
        Chain = new double[_regimes * _regimes];
        Array.Fill(Chain, (1 - FirstStaying) / Math.Max(1, _regimes - 1));
        for (var regime = 0; regime < _regimes; regime++)
        {
            Chain[regime * (_regimes + 1)] = _regimes == 1 ? 1 : FirstStaying;
        }

        models.Fit(chances);
    }

    public IRegimeModels Models { get; }

    /// <summary>By the regime before, then the regime after.</summary>
    public double[] Chain { get; }

    /// <summary>The share of steps in each regime, which is also its chance at the start of a run.</summary>
    public double[] Shares { get; }

    public double LogLikelihood { get; private set; } = double.NegativeInfinity;

    /// <summary>The log-likelihood less what the parameters must earn.</summary>
    public double Score =>
        LogLikelihood
        - (GainPerParameter * (Models.Parameters + ChainParameters))
        - (_regimes > 1 ? GainToSwitchAtAll : 0);

    private int ChainParameters => Models.AreRedrawn && _regimes > 1 ? _regimes : _regimes * (_regimes - 1);

    private int Steps => _chances.Length / _regimes;

    /// <param name="models">Models of one regime.</param>
    /// <param name="startsRun">By step: true where it does not follow on from the one before.</param>
    /// <param name="steps">How many steps to fit to.</param>
    public static HiddenChainFit OfOneRegime(IRegimeModels models, bool[] startsRun, int steps)
    {
        var fit = new HiddenChainFit(models, startsRun, [.. Enumerable.Repeat(1.0, steps)]);
        fit.Improve(rounds: 1, stopsEarly: false, CancellationToken.None);
        return fit;
    }

    /// <summary>The chance of each regime at a step, given all steps.</summary>
    public ReadOnlySpan<double> ChancesAt(int step) => _chances.AsSpan(step * _regimes, _regimes);

    /// <summary>
    /// The regimes from the commonest down, unless the log clearly starts in another, which then comes first.
    /// </summary>
    public int[] Order()
    {
        var regimes = Enumerable.Range(0, _regimes);
        var starts = Enumerable.Range(0, Steps).Where(step => _startsRun[step]).ToArray();
        var commonest = regimes.MaxBy(regime => Shares[regime]);
        var first = ChanceAtStart(commonest) < UnlikelyStart ? regimes.MaxBy(ChanceAtStart) : commonest;
        return [first, .. regimes.Where(regime => regime != first).OrderByDescending(regime => Shares[regime])];

        double ChanceAtStart(int regime) => starts.Average(step => ChancesAt(step)[regime]);
    }

    /// <summary>A start for one more regime, which takes half of another's steps.</summary>
    public HiddenChainFit Split(int regime)
    {
        var wider = _regimes + 1;
        var chances = new double[Steps * wider];
        var stream = SeededRandom.Stream(seed: (ulong)wider, index: regime);
        for (var step = 0; step < Steps; step++)
        {
            var ofStep = chances.AsSpan(step * wider, wider);
            ChancesAt(step).CopyTo(ofStep);
            var goesToNew = SeededRandom.Uniform(stream, step / SplitStretch) < 0.5;
            ofStep[^1] = ofStep[regime] * (goesToNew ? SplitShare : 1 - SplitShare);
            ofStep[regime] -= ofStep[^1];
        }

        return new HiddenChainFit(Models.WithRegimes(wider), _startsRun, chances);
    }

    /// <summary>A start for one more regime, which is the average of the others.</summary>
    public HiddenChainFit Blend()
    {
        var wider = _regimes + 1;
        var chances = new double[Steps * wider];
        for (var place = 0; place < chances.Length; place++)
        {
            var (step, regime) = Math.DivRem(place, wider);
            chances[place] = regime < _regimes ? (1 - BlendShare) * ChancesAt(step)[regime] : BlendShare;
        }

        return new HiddenChainFit(Models.WithRegimes(wider), _startsRun, chances);
    }

    /// <summary>Takes in more of the log.</summary>
    public void Extend(int steps) => Array.Resize(ref _chances, steps * _regimes);

    public void Improve(int rounds, bool stopsEarly, CancellationToken cancellationToken)
    {
        for (var round = 0; round < rounds; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var before = LogLikelihood;
            LogLikelihood = Filter(firstScored: 0);
            Smooth();
            Models.Fit(_chances);
            if (stopsEarly && Math.Abs(LogLikelihood - before) < NegligibleGain)
            {
                break;
            }
        }

        _likelihoods = [];
    }

    /// <summary>
    /// The mean log-likelihood of the steps after those fitted, each predicted from the ones before it.
    /// </summary>
    /// <remarks>The fit is then no longer of use.</remarks>
    public double ScoreRest()
    {
        var fitted = Steps;
        Extend(_startsRun.Length);
        return Filter(firstScored: fitted) / (Steps - fitted);
    }

    /// <summary>
    /// The forward pass. It leaves each step's chances given the steps up to it, and its likelihoods divided by the
    /// step's own probability.
    /// </summary>
    private double Filter(int firstScored)
    {
        if (_likelihoods.Length != _chances.Length)
        {
            _likelihoods = new double[_chances.Length];
        }

        Models.WriteLikelihoods(_likelihoods);
        var logLikelihood = 0.0;
        var steps = Steps;
        for (var step = 0; step < steps; step++)
        {
            var chances = _chances.AsSpan(step * _regimes, _regimes);
            var likelihoods = _likelihoods.AsSpan(step * _regimes, _regimes);
            var total = 0.0;
            for (var regime = 0; regime < chances.Length; regime++)
            {
                var predicted = _startsRun[step] ? Shares[regime] : Predict(ChancesAt(step - 1), regime);
                chances[regime] = predicted * likelihoods[regime];
                total += chances[regime];
            }

            var scale = 1 / total;
            for (var regime = 0; regime < chances.Length; regime++)
            {
                chances[regime] *= scale;
                likelihoods[regime] *= scale;
            }

            logLikelihood += step >= firstScored ? Math.Log(total) : 0;
        }

        return logLikelihood;
    }

    private double Predict(ReadOnlySpan<double> before, int regime)
    {
        var chance = 0.0;
        for (var from = 0; from < before.Length; from++)
        {
            chance += before[from] * Chain[(from * before.Length) + regime];
        }

        return chance;
    }

    /// <summary>The backward pass. It gives each step its chances given all steps, and fits the chain.</summary>
    private void Smooth()
    {
        Span<double> switches = stackalloc double[Chain.Length];
        Span<double> ofFuture = stackalloc double[_regimes];
        Span<double> ofNextAndFuture = stackalloc double[_regimes];
        switches.Fill(PriorSwitches);
        Array.Fill(Shares, PriorSwitches);
        var lastStep = Steps - 1;
        for (var step = lastStep; step >= 0; step--)
        {
            var chances = _chances.AsSpan(step * _regimes, _regimes);
            var endsRun = step == lastStep || _startsRun[step + 1];
            for (var from = 0; from < chances.Length; from++)
            {
                var total = endsRun ? 1.0 : 0.0;
                for (var to = 0; !endsRun && to < chances.Length; to++)
                {
                    var onward = Chain[(from * _regimes) + to] * ofNextAndFuture[to];
                    switches[(from * _regimes) + to] += chances[from] * onward;
                    total += onward;
                }

                ofFuture[from] = total;
            }

            for (var regime = 0; regime < chances.Length; regime++)
            {
                chances[regime] *= ofFuture[regime];
                Shares[regime] += chances[regime];
                ofNextAndFuture[regime] = _likelihoods[(step * _regimes) + regime] * ofFuture[regime];
            }
        }

        Normalise(Shares);
        if (Models.AreRedrawn && _regimes > 1)
        {
            FitRedraws(switches);
            return;
        }

        switches.CopyTo(Chain);
        for (var from = 0; from < _regimes; from++)
        {
            Normalise(Chain.AsSpan(from * _regimes, _regimes));
        }
    }

    /// <summary>The chain that, at one rate, draws a regime by the shares, and changes as often as was seen.</summary>
    private void FitRedraws(ReadOnlySpan<double> switches)
    {
        var stays = 0.0;
        for (var regime = 0; regime < _regimes; regime++)
        {
            stays += switches[regime * (_regimes + 1)];
        }

        var changeRate = 1 - (stays / Sums.Of(switches));
        var redrawRate = Math.Min(1, changeRate / (1 - Sums.OfProducts(Shares, Shares)));
        for (var place = 0; place < Chain.Length; place++)
        {
            var (from, to) = Math.DivRem(place, _regimes);
            Chain[place] = (redrawRate * Shares[to]) + (from == to ? 1 - redrawRate : 0);
        }
    }

    private static void Normalise(Span<double> weights)
    {
        var total = Sums.Of(weights);
        foreach (ref var weight in weights)
        {
            weight /= total;
        }
    }
}
