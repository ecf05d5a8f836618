namespace QcdMdp.Changes;

/// <summary>How readily a <see cref="ChangeDetector"/> raises an alarm.</summary>
public sealed record ChangeOptions
{
    /// <summary>
    /// While nothing changes, the mean number of values between alarms is at least this. From 100 to 10¹².
    /// </summary>
    public double StepsPerFalseAlarm { get; init; } = 10_000;

    /// <summary>
    /// A change must last about this many values to be reported, from 1 to 256. Raise it to ignore bursts.
    /// </summary>
    public int ShortestChange { get; init; } = 1;

    internal void Check()
    {
        var problems = new Problems();
        problems.CheckRange(nameof(StepsPerFalseAlarm), StepsPerFalseAlarm, 100, 1e12);
        problems.CheckRange(nameof(ShortestChange), ShortestChange, 1, ChangeDetector.LongestLookBack / 2);
        problems.ThrowIfAny();
    }
}
