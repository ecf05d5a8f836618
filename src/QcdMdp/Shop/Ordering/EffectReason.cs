using QcdMdp.Calendars;
using QcdMdp.Effects;
using QcdMdp.Forecasting;

namespace QcdMdp.Ordering;

/// <summary>What is known ahead of the periods that an order covers, in words.</summary>
/// <param name="forecaster">The item's.</param>
/// <param name="periods">The periods covered.</param>
/// <param name="words">The words of its log.</param>
internal sealed class EffectReason(Forecaster forecaster, int periods, PeriodWords words)
{
    /// <summary>An effect is mentioned where it moves a period's demand this many times, up or down.</summary>
    private const double NotableFactor = 1.1;

    /// <summary>Causes beyond these are left to the chart.</summary>
    private const int MostTold = 2;

    public IEnumerable<string> Clauses() =>
        Causes()
            .GroupBy(found => (found.Cause.Kind, Name: found.Cause.Kind == CauseKind.Occasion ? "" : found.Cause.Name))
            .OrderByDescending(ofOneCause => ofOneCause.Sum(found => Math.Abs(found.Cause.Factor - 1)))
            .Take(MostTold)
            .Select(ofOneCause => InWords([.. ofOneCause]));

    private static string Size(double factor) =>
        factor switch
        {
            >= 1.75 => Invariant($"about {Math.Round(factor * 2) / 2:#,0.#} times the usual"),
            > 1 => Invariant($"about {factor - 1:0%} more"),
            _ => Invariant($"about {1 - factor:0%} less"),
        };

    private List<Found> Causes()
    {
        var coming = new ComingPeriod[periods];
        forecaster.Seasons.GetFactorsAhead(coming);
        var found = new List<Found>();
        foreach (var (index, period) in coming.Index().Where(period => period.Item.Factor > 0))
        {
            var days = forecaster.Seasons.Dates.DaysOf(index + 1, period.DaysAhead);
            var causes = new List<EffectCause>();
            if (forecaster.Effects.Of(days, said: null, causes).ShareOpen == 0)
            {
                causes.RemoveAll(cause => cause.Kind != CauseKind.Closure);
            }

            var notable = causes.Where(cause => cause.Factor is > NotableFactor or < 1 / NotableFactor);
            found.AddRange(notable.Select(cause => new Found(cause, days)));
        }

        return found;
    }

    private string InWords(List<Found> found)
    {
        var strongest = found.MaxBy(one => Math.Abs(one.Cause.Factor - 1))!.Cause;
        var when = Invariant(
            $"{(found is [{ Days.Count: 1 }] ? "on" : "from")} {DaySpan.DateOf(found[0].Days.First):d MMMM}"
        );
        var size = Size(found.Average(one => one.Cause.Factor));
        var name = MessageText.OneLine(strongest.Name);
        return strongest.Kind switch
        {
            CauseKind.Closure when found[0].Days.Count > 1 => $"closed on some days of the {words.Period} {when}",
            CauseKind.Closure => found.Count == 1
                ? $"closed {when}"
                : $"closed for {words.Periods(found.Count)} {when}",
            CauseKind.Planner => Invariant($"a factor of {strongest.Factor:0.##} {when}, as the calendar says"),
            CauseKind.Price => Invariant(
                $"the price is {Math.Abs(Math.Exp(strongest.Distance) - 1):0%} "
                    + $"{(strongest.Distance < 0 ? "down" : "up")} {when}, {size}"
            ),
            CauseKind.Driver when DriverNames.IsPromotion(name) => $"on promotion {when}, {size}",
            CauseKind.Occasion when found.Count > 1 => $"the days around {name} {when}, {size}",
            CauseKind.Occasion when Feasts.FixedDays.ContainsKey(name) => $"{size} {when}, as in other years",
            CauseKind.Occasion => $"{size} {when}, around {name}",
            _ => $"{name} {when}, {size}",
        };
    }

    private sealed record Found(EffectCause Cause, DaySpan Days);
}
