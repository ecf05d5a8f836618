using QcdMdp.Logs;

namespace QcdMdp.Cli.Orders;

/// <summary>Where a log leaves off.</summary>
internal static class LogDates
{
    public const int DaysInWeek = 7;

    /// <summary>The day after its last period. Null if it has no dates.</summary>
    public static DateOnly? DayAfter(LogSummary log) =>
        log.Period switch
        {
            LogPeriod.Month => log.Last?.AddMonths(1),
            LogPeriod.Week => log.Last?.AddDays(DaysInWeek),
            _ => log.Last?.AddDays(1),
        };

    /// <summary>What people call one of its periods.</summary>
    public static string PeriodName(LogSummary log) =>
        log.Period is { } period ? MessageText.KebabCase(period) : "period";
}
