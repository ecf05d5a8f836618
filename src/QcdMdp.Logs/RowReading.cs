namespace QcdMdp.Logs;

/// <summary>What was made of one row, or of one cell of a wide table.</summary>
/// <param name="Line">The line or worksheet row, from 1.</param>
public sealed record RowReading(long Line)
{
    /// <summary>The item. Null if the row was left out.</summary>
    public string? Key { get; init; }

    /// <summary>The date as 2024-01-31, or the number of the period. Null if the row was left out.</summary>
    public string? Time { get; init; }

    /// <summary>The units sold, which are negative for a correction. Null where the row does not say.</summary>
    public double? Units { get; init; }

    /// <summary>Why the row is not demand, or null if it is.</summary>
    public string? LeftOut { get; init; }
}
