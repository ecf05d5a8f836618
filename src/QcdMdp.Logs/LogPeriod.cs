namespace QcdMdp.Logs;

/// <summary>The length of one step.</summary>
public enum LogPeriod
{
    /// <summary>A day on which the log has a row.</summary>
    Day,

    /// <summary>Seven days, from Monday unless the log's own weeks start on another day.</summary>
    Week,

    /// <summary>A calendar month.</summary>
    Month,
}
