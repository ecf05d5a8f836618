namespace QcdMdp.Logs.Numbers;

/// <summary>One row of a <see cref="NumberSeries"/>.</summary>
/// <param name="Step">
/// The file's own step. Where it has dates or nothing, the row's place in its series, from 1.
/// </param>
/// <param name="Time">
/// Its date and time: in UTC if it has an offset, and otherwise as written. Null if the file has none.
/// </param>
/// <param name="Value">NaN if the cell is blank or is no number.</param>
public readonly record struct NumberPoint(double Step, DateTime? Time, double Value);
