namespace QcdMdp.Logs;

/// <summary>What was made of one column.</summary>
/// <param name="Name">Its header.</param>
/// <param name="Use">As named in <see cref="LogSummary.Reading"/>. Null if the column is not used.</param>
/// <param name="Reason">Why it was chosen, or why not.</param>
public sealed record ColumnReading(string Name, string? Use, string Reason);
