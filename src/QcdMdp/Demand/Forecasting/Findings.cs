namespace QcdMdp.Forecasting;

/// <summary>What one period has settled. Most settle nothing.</summary>
/// <param name="Change">The change that it confirms.</param>
/// <param name="Verdict">Whether the last change has lasted. It is given once for each.</param>
public readonly record struct Findings(LevelChange? Change, Verdict? Verdict);
