namespace QcdMdp.Adaptive;

/// <summary>
/// Joins a key's live steps to a history that it learned beforehand. They may carry on from the history's steps, or
/// count from the start again.
/// </summary>
internal struct HistoryJoin
{
    /// <summary>What to add to a live step to count it as the history does.</summary>
    public int StepOffset { get; private set; }

    /// <summary>True from the end of a history to the first live observation.</summary>
    public bool IsWaiting { get; private set; }

    public static HistoryJoin After(long lastStep) =>
        new() { StepOffset = (int)Math.Clamp(lastStep, 0, int.MaxValue), IsWaiting = true };

    /// <summary>Takes the first live observation, and returns the periods from the history's last to it.</summary>
    /// <param name="observation">A transition or a request.</param>
    /// <param name="periodsByDate">Those periods, where dates show them.</param>
    public long Join(in Observation observation, long? periodsByDate)
    {
        var lastOfHistory = StepOffset;
        var ownPeriods = observation.Action.HasValue ? 1 : 0;
        var periods = Math.Max(ownPeriods, periodsByDate ?? observation.Step - lastOfHistory);
        StepOffset = (int)Math.Clamp(lastOfHistory + periods - observation.Step, int.MinValue, int.MaxValue);
        IsWaiting = false;
        return periods;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(StepOffset);
        writer.Write(IsWaiting);
    }

    public void Load(BinaryReader reader)
    {
        StepOffset = reader.ReadInt32();
        IsWaiting = reader.ReadBoolean();
    }
}
