using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting.State;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Cli.State;

/// <summary>
/// Where the time of stored events stands. In a cluster it is that of the partition that is farthest on.
/// </summary>
internal sealed record ClockReport(
    DateTimeOffset? EventTime,
    DateTimeOffset RealTime,
    bool Live,
    IReadOnlyList<ClockReport.Offset> WrongClocks,
    IReadOnlyList<ClockReport.HeldEvent> Held
)
{
    /// <summary>Null for state that has no clock.</summary>
    public static ClockReport? Of(StateCopy state, DateTimeOffset now)
    {
        var clocks = state.Parts.Select(part => part.Checkpoint.ReadClock()).OfType<ClockStatus>().ToList();
        var wrong = clocks.SelectMany(clock => clock.WrongClocks).DistinctBy(clock => clock.Name);
        var held = clocks.SelectMany(clock => clock.Held);
        return clocks.Count == 0
            ? null
            : new ClockReport(
                clocks.Max(clock => clock.Time),
                now,
                clocks.Exists(clock => clock.IsLive),
                [.. wrong.Select(clock => new Offset(clock.Name, clock.Offset.TotalSeconds, clock.ToString()))],
                [.. held.Select(one => new HeldEvent(one.Key, one.Time, one.Kind, one.Quantity, one.Source, one.Id))]
            );
    }

    public void Print()
    {
        Console.Out.WriteLine(Standing());
        foreach (var clock in WrongClocks)
        {
            Console.Out.WriteLine($"Wrong clock: {clock.Description}.");
        }

        if (Held.Count > 0)
        {
            Screen.Out.Table(["Key", "Dated", "Event", "Quantity", "Source", "Id"], Held.Select(held => held.Cells()));
        }

        var hint = Held.Count > 0 ? " To let them go uncounted, add --drop NAME or --drop-all." : "";
        Console.Out.WriteLine($"{Screen.Counted(Held.Count, "event")} held.{hint}");
    }

    private string Standing()
    {
        if (EventTime is not { } time)
        {
            return "No event's time has been believed yet.";
        }

        var distance = Durations.InWords(time - RealTime);
        var against =
            time > RealTime
                ? $"{distance} ahead of the real time. Events until then are late. To mend that, add --put-back now."
                : $"{distance} behind the real time. The source is {(Live ? "live" : "a backlog")}.";
        return Invariant($"Events have reached {time:u}, which is {against}");
    }

    internal sealed record Offset(string Name, double SecondsAhead, string Description);

    internal sealed record HeldEvent(
        string? Key,
        DateTimeOffset Time,
        EventKind Event,
        int Quantity,
        string? Source,
        string? Id
    )
    {
        public string[] Cells() =>
            [
                Key ?? Screen.NoValue,
                Invariant($"{Time:u}"),
                MessageText.KebabCase(Event),
                Screen.Figure(Quantity),
                Source ?? Screen.NoValue,
                Id ?? Screen.NoValue,
            ];
    }
}
