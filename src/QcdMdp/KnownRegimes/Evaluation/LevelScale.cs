using System.Globalization;
using QcdMdp.Planning;

namespace QcdMdp.Evaluation;

/// <summary>
/// Converts between thresholds and <em>levels</em>, which let one search serve every detector. A level is a threshold
/// in nats: its logarithm for Shiryaev, and itself for CUSUM.
/// </summary>
internal sealed class LevelScale(SolvedModel solved)
{
    // Lazy, since a scenario with one regime has no ratios to look through.
    private readonly Lazy<double> _lowestAlarm = new(() => FindLowestAlarm(solved));

    /// <summary>The lowest level that the alarm may be tuned to.</summary>
    public double LowestAlarm => _lowestAlarm.Value;

    /// <summary>A level that errs towards few false alarms. Where cost is flat, the search stays here.</summary>
    public double CautiousAlarm
    {
        get
        {
            var alternatives = solved.Regimes.Count - 1;
            var level = solved.IsLogarithmic
                ? SearchLevels.CautiousCusum + Math.Log(alternatives)
                : Math.Log(SearchLevels.CautiousOdds / solved.Scenario.AssumedChangeProbability);
            return Math.Max(LowestAlarm, level);
        }
    }

    /// <summary>Rounded to four digits, so that the threshold in the log is the threshold in use.</summary>
    public double ToThreshold(double level)
    {
        var threshold = solved.IsLogarithmic ? level : Math.Exp(level);
        return double.Parse(Invariant($"{threshold:G4}"), CultureInfo.InvariantCulture);
    }

    public double ToLevel(double threshold) => solved.IsLogarithmic ? threshold : Math.Log(Math.Max(threshold, 1));

    private static double FindLowestAlarm(SolvedModel solved) =>
        solved.Scenario.Controller.OutlierProbability > 0
            ? solved.Evidence(regime: 0).LargestLogRatio + Math.Log(SearchLevels.OutlierMargin)
            : SearchLevels.LowestAlarm;
}
