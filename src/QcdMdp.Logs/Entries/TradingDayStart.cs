using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Recognition;

namespace QcdMdp.Logs.Entries;

/// <summary>When a table's days begin.</summary>
internal static class TradingDayStart
{
    /// <summary>In seconds after midnight.</summary>
    /// <exception cref="LogException">That is not midnight, and the table has no times of day.</exception>
    public static int Of(TableSection section, LogOptions options)
    {
        var seconds = (int)options.DayStarts.ToTimeSpan().TotalSeconds;
        var hasClock =
            section.Map.Time is SingleTimeColumn time
            && (time.Clock is not null || time.Column.Examples.Any(cell => time.Guess(cell)?.Seconds > 0));
        return seconds == 0 || hasClock
            ? seconds
            : throw new LogException(
                Invariant(
                    $"--day-starts is {options.DayStarts:HH:mm}, but {section.Name} has no times of day. Leave it "
                        + $"out, or name them with --time DATE,TIME."
                )
            );
    }
}
