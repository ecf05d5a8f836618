namespace QcdMdp.Cli.Replay;

/// <summary>An alarm that a replay raised, and the date of its period.</summary>
internal sealed record Change(Decision Alarm, DateTimeOffset? Time)
{
    /// <summary>
    /// The shift in Poisson standard deviations, since 2√x has a deviation of 1 at any level. Between named regimes
    /// there is no size, and the latest comes first.
    /// </summary>
    public double Size =>
        Alarm is { LevelBefore: { } before, LevelAfter: { } after }
            ? 2 * Math.Abs(Math.Sqrt(after) - Math.Sqrt(before))
            : Alarm.Step;
}
