namespace QcdMdp.Hindsight;

/// <summary>A change in one item's demand, as the whole log shows it. Levels have the season taken out.</summary>
public sealed record DemandChange
{
    /// <summary>The item.</summary>
    public required string Key { get; init; }

    /// <summary>The first step at the new level.</summary>
    public required long Step { get; init; }

    /// <summary>When that period began, where the log has dates.</summary>
    public DateTimeOffset? Time { get; init; }

    /// <summary>Mean demand a period before the change.</summary>
    public required double LevelBefore { get; init; }

    /// <summary>Mean demand a period while the new level held.</summary>
    public required double LevelAfter { get; init; }

    /// <summary>The known periods for which it held, up to the next change or the end of the log.</summary>
    public required int Periods { get; init; }

    /// <summary>Whether it lasted. Null where it is too early to tell, or another change came first.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>True if demand has changed again since, so that this is no longer its level.</summary>
    public bool HasEnded { get; init; }

    /// <summary>
    /// 1 less a bound on the chance that steady demand would show so clear a step anywhere in the item.
    /// </summary>
    public required double Confidence { get; init; }

    /// <summary>
    /// What keeping the stock that suited the old level would have cost in those periods, beyond the best.
    /// </summary>
    public required double Cost { get; init; }
}
