using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>The events' clocks of all of a worker's pipelines, as one.</summary>
/// <param name="Time">The one that is farthest from the real time. Null until some has started.</param>
/// <param name="SecondsBehind">How far that is behind the real time. It is negative if it is ahead.</param>
/// <param name="IsLive">True if any is live.</param>
/// <param name="Held">The events that wait for their time.</param>
/// <param name="WrongClocks">Each clock that is not believed, in words.</param>
internal sealed record ClockSummary(
    DateTimeOffset? Time,
    double? SecondsBehind,
    bool IsLive,
    int Held,
    string[] WrongClocks
)
{
    /// <summary>Null for a worker that reads no events.</summary>
    public static ClockSummary? Of(IEnumerable<PipelineGauges> pipelines, DateTimeOffset now)
    {
        var clocks = pipelines
            .Select(pipeline => pipeline.Keys.Periods?.Periods.GetClock())
            .OfType<ClockStatus>()
            .ToList();
        if (clocks.Count == 0)
        {
            return null;
        }

        var time = clocks.Select(clock => clock.Time).MaxBy(time => (now - time)?.Duration());
        var wrong = clocks.SelectMany(clock => clock.WrongClocks).DistinctBy(clock => clock.Name);
        return new(
            time,
            (now - time)?.TotalSeconds,
            clocks.Exists(clock => clock.IsLive),
            clocks.Sum(clock => clock.Held.Count),
            [.. wrong.Select(clock => clock.ToString())]
        );
    }
}
