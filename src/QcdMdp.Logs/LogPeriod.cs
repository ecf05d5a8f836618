namespace QcdMdp.Logs;

/// <summary>The length of one step.</summary>
public enum LogPeriod
{
    /// <summary>
    /// A calendar day. One that has no row, and on which the shop must have been closed, is passed over.
    /// </summary>
    Day,

    /// <summary>Seven days, from Monday unless the log's own weeks start on another day.</summary>
    Week,

    /// <summary>A calendar month.</summary>
    Month,
}
