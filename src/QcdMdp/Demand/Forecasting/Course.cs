namespace QcdMdp.Forecasting;

/// <summary>One way that demand may go: some periods at a level of its own, and then the usual level.</summary>
/// <param name="Chance">The chance of it.</param>
/// <param name="Level">Mean demand in those periods, with the season taken out.</param>
/// <param name="Periods">How many of the periods looked at they are. The last may be a part of one.</param>
/// <param name="Doubt">The variance of an error that all periods share, as a share of their mean squared.</param>
/// <param name="PeriodsAfter">How long its own level is expected to stay beyond the periods looked at.</param>
internal readonly record struct Course(double Chance, double Level, double Periods, double Doubt, double PeriodsAfter);
