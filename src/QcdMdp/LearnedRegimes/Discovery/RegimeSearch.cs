using QcdMdp.Control;
using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>Finds the regimes of a log by splitting one at a time, for as long as that pays.</summary>
/// <param name="kinds">
/// Models of one regime, of each kind that is tried, from the fewest parameters to the most.
/// </param>
/// <param name="startsRun">By step: true where it does not follow on from the one before.</param>
/// <param name="context">Progress and cancellation.</param>
internal sealed class RegimeSearch(IRegimeModels[] kinds, bool[] startsRun, WorkContext context)
{
    /// <param name="regimes">How many to find. Null leaves that to the log.</param>
    public Found Run(int? regimes)
    {
        var searchSteps = Math.Min(startsRun.Length, SearchSteps);
        var fits = Start(kinds, searchSteps);
        var scoreOfOne = Best(fits).Score;
        var isLastNeeded = true;
        for (var count = 2; count <= (regimes ?? ControllerRules.MaxBeliefRegimes); count++)
        {
            context.Report($"Trying {count} regimes");
            var wider = Grow(fits);
            isLastNeeded = Pays(fits, wider, scoreOfOne);
            if (!isLastNeeded && regimes is null)
            {
                break;
            }

            fits = wider;
        }

        var best = Best(fits);
        Finish(best, startsRun.Length);
        context.Report($"Measuring the fit");
        return new Found(best, isLastNeeded || regimes is null, HoldOut(best));
    }

    private static HiddenChainFit Best(HiddenChainFit[] fits) => fits.MaxBy(fit => fit.Score)!;

    /// <summary>
    /// Whether one more regime is worth having. A kind with few parameters can see a faint regime that a richer one
    /// cannot, so it is heard too, provided that it explains nearly as much as the best kind.
    /// </summary>
    private static bool Pays(HiddenChainFit[] fits, HiddenChainFit[] wider, double scoreOfOne)
    {
        var bestScore = Best(fits).Score;
        var leastOfWitness = scoreOfOne + (WitnessShare * (bestScore - scoreOfOne));
        var witnesses = fits.Zip(wider).Where(kind => kind.First.Score >= leastOfWitness);
        return Best(wider).Score > bestScore + GainPerRegime
            || witnesses.Any(kind => kind.Second.Score > kind.First.Score + GainPerRegime);
    }

    private HiddenChainFit[] Start(IEnumerable<IRegimeModels> ofKinds, int steps) =>
        [.. ofKinds.Select(kind => HiddenChainFit.OfOneRegime(kind.WithRegimes(1), startsRun, steps))];

    /// <summary>The best fit of each kind with one more regime.</summary>
    private HiddenChainFit[] Grow(HiddenChainFit[] fits)
    {
        var regimes = fits[0].Models.Regimes;
        return context.Map(fits, fit =>
            Improved(Trials(fit).MaxBy(trial => trial.LogLikelihood)!, MaxRounds, stopsEarly: true)
        );

        IEnumerable<HiddenChainFit> Trials(HiddenChainFit fit)
        {
            var splits = Enumerable.Range(0, regimes).Select(fit.Split);
            var starts = regimes > 1 ? splits.Append(fit.Blend()) : splits;
            return starts.Select(start => Improved(start, TrialRounds, stopsEarly: false));
        }
    }

    private HiddenChainFit Improved(HiddenChainFit fit, int rounds, bool stopsEarly)
    {
        fit.Improve(rounds, stopsEarly, context.Cancellation);
        return fit;
    }

    private void Finish(HiddenChainFit fit, int steps)
    {
        if (steps > SearchSteps)
        {
            fit.Extend(steps);
            fit.Improve(TrialRounds, stopsEarly: true, context.Cancellation);
        }
    }

    /// <summary>Fits the same kind and number of regimes afresh without the log's end, and predicts that end.</summary>
    private HeldOut HoldOut(HiddenChainFit chosen)
    {
        var fitted = (int)((1 - HeldOutShare) * startsRun.Length);
        var fits = Start([chosen.Models], Math.Min(fitted, SearchSteps));
        while (fits[0].Models.Regimes < chosen.Models.Regimes)
        {
            fits = Grow(fits);
        }

        Finish(fits[0], fitted);
        var withOneRegime = Start([chosen.Models], fitted)[0].ScoreRest();
        return new HeldOut(startsRun.Length - fitted, fits[0].ScoreRest(), withOneRegime);
    }

    /// <summary>The fit, whether its last regime pays for its parameters, and how such a fit predicts.</summary>
    internal sealed record Found(HiddenChainFit Fit, bool IsLastNeeded, HeldOut HeldOut);

    /// <summary>The steps held out, and their mean log-likelihood with the regimes and with only one.</summary>
    internal readonly record struct HeldOut(int Steps, double WithRegimes, double WithOneRegime);
}
