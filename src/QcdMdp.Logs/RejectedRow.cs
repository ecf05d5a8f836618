namespace QcdMdp.Logs;

/// <summary>A row that could not be used.</summary>
/// <param name="File">The file as it was named, with the sheet if it is a workbook.</param>
/// <param name="Line">The line or worksheet row, from 1.</param>
/// <param name="Reason">What is wrong, and the cure.</param>
public sealed record RejectedRow(string File, long Line, string Reason);
