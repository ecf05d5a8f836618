namespace QcdMdp.Logs;

/// <summary>What a day is on which nothing at all was sold.</summary>
public enum EmptyDays
{
    /// <summary>The shop was open, and demand was zero.</summary>
    Open,

    /// <summary>Nobody could buy.</summary>
    Closed,
}
