namespace QcdMdp.Ordering;

/// <summary>Where a log ends.</summary>
/// <param name="Periods">Its length.</param>
/// <param name="Time">When its last period began, if it has dates.</param>
internal readonly record struct LogEnd(int Periods, DateTimeOffset? Time);
