using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.Settings;

/// <summary>The options that make the worker read events, as the operator takes them.</summary>
internal static class EventSettings
{
    /// <summary>Null for a worker that reads observations. The options must have no <see cref="Problems"/>.</summary>
    public static PeriodOptions? From(QcdMdpOptions options) =>
        Period.TryParse(options.Period, out var period)
            ? new PeriodOptions
            {
                Period = period,
                TimeZone = FindZone(options.TimeZone) ?? TimeZoneInfo.Utc,
                Lateness = options.Lateness ?? TimeSpan.Zero,
                DayStarts = TimeOnly.FromTimeSpan(options.DayStarts ?? TimeSpan.Zero),
                RetireAfter = options.RetireAfter,
            }
            : null;

    public static IEnumerable<string> Problems(QcdMdpOptions options)
    {
        if (options.Period is null)
        {
            var given = options switch
            {
                { TimeZone: not null } => nameof(options.TimeZone),
                { Lateness: not null } => nameof(options.Lateness),
                { DayStarts: not null } => nameof(options.DayStarts),
                { RetireAfter: not null } => nameof(options.RetireAfter),
                _ => null,
            };
            if (given is not null)
            {
                yield return $"QcdMdp:{given} is set, but applies only to events. Set Period too, such as day.";
            }

            yield break;
        }

        if (!Period.TryParse(options.Period, out var period))
        {
            yield return $"QcdMdp:Period is {MessageText.Quote(options.Period)}, "
                + "but must be day, week, month, or HH:MM:SS from a second to a year.";
        }
        else if (options.Lateness < TimeSpan.Zero || options.Lateness > PeriodOptions.MaxOpenPeriods * period.Length)
        {
            yield return Invariant(
                $"QcdMdp:Lateness is {options.Lateness}, but must be from 0 to {PeriodOptions.MaxOpenPeriods} periods."
            );
        }

        if (options.DayStarts < TimeSpan.Zero || options.DayStarts >= TimeSpan.FromDays(1))
        {
            yield return Invariant(
                $"QcdMdp:DayStarts is {options.DayStarts}, but must be a time of day, such as 05:00."
            );
        }

        if (options.TimeZone is { } zone && FindZone(zone) is null)
        {
            yield return $"QcdMdp:TimeZone is {MessageText.Quote(zone)}, which this machine does not know. "
                + (
                    OperatingSystem.IsWindows()
                        ? "Give a name that tzutil /l lists, such as Romance Standard Time."
                        : "Give a name such as Europe/Paris, and check that the package tzdata is installed."
                );
        }

        if (options.SourceKey == QcdMdpOptions.SimulatedSource)
        {
            yield return "QcdMdp:Period is set, but simulated plants send observations and not events. "
                + "Choose a source such as stdin or nats.";
        }
    }

    private static TimeZoneInfo? FindZone(string? name) =>
        name is not null && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;
}
