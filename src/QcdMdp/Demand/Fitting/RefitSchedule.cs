using static QcdMdp.Fitting.FitTuning.Refits;

namespace QcdMdp.Fitting;

/// <summary>When a log that is being played through is fitted again. No date depends on what comes after it.</summary>
internal static class RefitSchedule
{
    /// <summary>Each is the first period that a fit is used for, and so the first that it has not seen.</summary>
    public static IEnumerable<int> From(int firstFit, Timeline timeline)
    {
        var period = firstFit;
        while (period < timeline.Count)
        {
            yield return period;
            var latest = period + Math.Clamp((int)(Growth * period), FewestPeriodsApart, MostPeriodsApart);
            var lacksYear = !SpansYear(period, timeline);

            // The time of year can be learned from the moment that the log spans one.
            do
            {
                period++;
            } while (period < Math.Min(latest, timeline.Count) && !(lacksYear && SpansYear(period, timeline)));
        }
    }

    private static bool SpansYear(int periods, Timeline timeline) =>
        timeline.Distance(0, periods - 1) + 1 >= timeline.PeriodsPerYear;
}
