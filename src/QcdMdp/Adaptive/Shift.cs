namespace QcdMdp.Adaptive;

/// <summary>A change in the level of demand.</summary>
/// <param name="FirstStep">The likeliest first step at the new level.</param>
/// <param name="LevelBefore">Mean demand before it.</param>
/// <param name="LevelAfter">Mean demand since.</param>
/// <param name="Periods">How many periods the new level rests on, each counted by its seasonal factor.</param>
internal readonly record struct Shift(long FirstStep, double LevelBefore, double LevelAfter, double Periods);
