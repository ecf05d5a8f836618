namespace QcdMdp.Logs.Numbers;

/// <summary>One series of numbers, in order of time.</summary>
/// <param name="Key">Its key's cells and, if the file has several columns of values, its column's name.</param>
/// <param name="Points">Its rows.</param>
public sealed record NumberSeries(string Key, IReadOnlyList<NumberPoint> Points);
