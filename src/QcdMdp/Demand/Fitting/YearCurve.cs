using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Year;

namespace QcdMdp.Fitting;

/// <summary>
/// The time of year. A log holds few years, so each is split into a smooth part and a sharp one, and each part is kept
/// as far as it has repeated from one year to the next.
/// </summary>
internal sealed class YearCurve(Timeline timeline)
{
    /// <summary>Without dates, only a second year can show that there is a cycle of 52 at all.</summary>
    private const double LeastRepeatWithoutDates = 0.3;

    /// <summary>A curve whose factors all lie this near to 1 is left out, to keep a scenario short.</summary>
    private const double Negligible = 0.01;

    /// <summary>The number of factors.</summary>
    public int Length =>
        timeline.Period is PeriodLength.Day or PeriodLength.Week ? SeasonGroup.DaysInLeapYear : timeline.PeriodsPerYear;

    /// <summary>The index of a period's factor.</summary>
    public int PlaceOf(int period) =>
        timeline.Period switch
        {
            null => period % Length,
            PeriodLength.Month => timeline.DateOf(period).Month - 1,
            _ => SeasonGroup.DayOfLeapYear(timeline.DateOf(period)),
        };

    /// <summary>Null until the log spans a year, and where nothing repeats.</summary>
    public double[]? Fit(PooledRatios ratios)
    {
        var known = ratios.Known.ToArray();
        if (known.Length == 0 || timeline.Distance(known[0], known[^1]) + 1 < timeline.PeriodsPerYear)
        {
            return null;
        }

        var reach = (int)Math.Ceiling(SmoothingReach * timeline.PeriodsPerYear);
        var smooth = ratios.Smoothed(reach);
        var sharp = ratios.Beyond(period => smooth.Ratio(period));
        var factors = FitPart(smooth)
            .Zip(FitPart(sharp), (slow, quick) => Math.Max(SeasonGroup.LeastFactor, slow * quick))
            .ToArray();
        return factors.Any(factor => Math.Abs(factor - 1) > Negligible) ? factors : null;
    }

    private double[] FitPart(PooledRatios part)
    {
        var known = part.Known.ToArray();
        var factors = Enumerable.Repeat(1.0, Length).ToArray();
        var variance = MeanSquare(part, known);
        if (variance == 0)
        {
            return factors;
        }

        var repeat = RepeatingShare(part, known, variance);
        foreach (
            var place in known
                .SelectMany(PlacesCovered, (period, place) => (period, place))
                .GroupBy(pair => pair.place, pair => pair.period)
        )
        {
            var years = place.Count();
            var deviation =
                place.Sum(period => part.Expected(period) * (part.Ratio(period) - 1)) / place.Sum(part.Expected);
            var belief = years * repeat / (1 + ((years - 1) * repeat));
            factors[place.Key] = 1 + (belief * deviation);
        }

        return factors;
    }

    private static double MeanSquare(PooledRatios part, int[] known) =>
        known.Length == 0
            ? 0
            : known.Sum(period => part.Expected(period) * Math.Pow(part.Ratio(period) - 1, 2))
                / known.Sum(part.Expected);

    // The correlation between a period and the same one a year before, starting from what is assumed.
    private double RepeatingShare(PooledRatios part, int[] known, double variance)
    {
        // What the chance of the sales alone accounts for cannot repeat.
        var samplingVariance = known.Length / known.Sum(part.Expected);
        var signalShare = Math.Max(0, 1 - (samplingVariance / variance));
        var squares = AssumedYears * timeline.PeriodsPerYear * variance;
        var products = timeline.Period is null ? 0 : squares * RepeatAssumed * signalShare;
        foreach (var period in known)
        {
            var earlier = timeline.YearBefore(period);
            if (earlier >= 0 && part.Expected(earlier) > 0)
            {
                var now = part.Ratio(period) - 1;
                var then = part.Ratio(earlier) - 1;
                products += now * then;
                squares += ((now * now) + (then * then)) / 2;
            }
        }

        var share = Math.Clamp(products / squares, 0, signalShare);
        return timeline.Period is null && share < LeastRepeatWithoutDates ? 0 : share;
    }

    // A week speaks for each of its days.
    private IEnumerable<int> PlacesCovered(int period)
    {
        var reach = timeline.Period == PeriodLength.Week ? SeasonGroup.DaysToMidweek : 0;
        var middle = PlaceOf(period);
        return Enumerable.Range(middle - reach, (2 * reach) + 1).Select(place => (place + Length) % Length);
    }
}
