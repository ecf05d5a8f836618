namespace QcdMdp.Forecasting;

/// <summary>A change in the level of demand. Levels have the season taken out.</summary>
/// <param name="FirstStep">The likeliest first step at the new level.</param>
/// <param name="LevelBefore">Mean demand in a period before it.</param>
/// <param name="LevelAfter">Mean demand in a period since.</param>
public readonly record struct LevelChange(long FirstStep, double LevelBefore, double LevelAfter);
