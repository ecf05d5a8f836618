using Microsoft.Extensions.Logging;
using QcdMdp.Logs;
using QcdMdp.Ordering;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.Settings;

/// <summary>Reads the log that new keys start from.</summary>
internal static class HistoryFile
{
    /// <exception cref="Microsoft.Extensions.Options.OptionsValidationException">It cannot be used.</exception>
    public static History Learn(string path, Plan plan, Period? period, ILogger logger, CancellationToken stopping)
    {
        try
        {
            using var log = Log.Open(
                [path],
                new LogOptions { Period = SummedBy(period), Drivers = plan.Scenario.Drivers },
                stopping
            );
            var history = History.Learn(plan, log.Series(), log.HasStock ? log.Observations() : [], null, stopping);
            Report(log.Summary, plan, logger);
            return history;
        }
        catch (Exception e) when (e is LogException or ScenarioException)
        {
            throw SettingsReader.Refusal($"QcdMdp:History cannot be used: {e.Message}");
        }
    }

    // A history teaches demand a period, so its periods must be those of the events.
    private static LogPeriod? SummedBy(Period? period) =>
        period?.ToString() switch
        {
            null => null,
            "day" => LogPeriod.Day,
            "week" => LogPeriod.Week,
            "month" => LogPeriod.Month,
            _ => throw new LogException(
                $"a log is summed by day, week or month, and the period is {period}. Use one of those."
            ),
        };

    private static void Report(LogSummary log, Plan plan, ILogger logger)
    {
        foreach (var row in log.Rejected)
        {
            logger.Rejected(Invariant($"{row.File} line {row.Line}"), row.Reason);
        }

        foreach (var note in log.Notes)
        {
            logger.Planned(note);
        }

        var end = log.Last is { } last ? Invariant($", to {last:yyyy-MM-dd}") : "";
        var hint = plan.Scenario.Learned is null ? " A scenario that fit has printed would add their seasons." : "";
        logger.Planned(
            Invariant($"New keys start from a history of {log.Items} items and {log.Periods} periods{end}.{hint}")
        );
    }
}
