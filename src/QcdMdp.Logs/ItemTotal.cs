namespace QcdMdp.Logs;

/// <summary>What one item sold in the whole log.</summary>
/// <param name="Key">The item.</param>
/// <param name="Units">Its units.</param>
public sealed record ItemTotal(string Key, long Units);
