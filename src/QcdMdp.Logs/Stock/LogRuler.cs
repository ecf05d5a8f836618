using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Stock;

/// <summary>Measures days in a log's periods.</summary>
/// <param name="NextDay">The day after the log.</param>
/// <param name="DaysPerPeriod">On average. For a shop that trades five days a week, it is 1.4.</param>
internal sealed record LogRuler(DateOnly NextDay, double DaysPerPeriod)
{
    private const double DaysPerMonth = 365.25 / 12;

    /// <summary>So that seven days are five periods of 1.4, whatever the rounding.</summary>
    private const int Decimals = 6;

    /// <summary>Null for a log that has no dates, or whose periods are not days, weeks or months.</summary>
    public static LogRuler? Of(Log? log)
    {
        var times = log?.Series().MaxBy(item => item.Demand.Count)?.Times ?? [];
        var showsEveryWeekday = times.Count > 2 * CalendarFacts.DaysPerWeek;
        var tradingDays = showsEveryWeekday
            ? times.DistinctBy(time => time.DayOfWeek).Count()
            : CalendarFacts.DaysPerWeek;
        return (log?.Summary.Period, log?.Summary.Last) switch
        {
            (LogPeriod.Day, { } last) => new(last.AddDays(1), (double)CalendarFacts.DaysPerWeek / tradingDays),
            (LogPeriod.Week, { } last) => new(last.AddDays(CalendarFacts.DaysPerWeek), CalendarFacts.DaysPerWeek),
            (LogPeriod.Month, { } last) => new(last.AddMonths(1), DaysPerMonth),
            _ => null,
        };
    }

    public double Periods(double days) => Math.Round(days / DaysPerPeriod, Decimals);

    /// <summary>The coming period, from 1, that a day falls in. A day that is past counts as the first.</summary>
    public int PeriodOf(DateOnly day) => 1 + (int)Math.Max(0, Periods(day.DayNumber - NextDay.DayNumber));
}
