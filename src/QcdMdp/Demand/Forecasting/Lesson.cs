namespace QcdMdp.Forecasting;

/// <summary>What a belief made of one period.</summary>
/// <param name="Demand">The demand that it is believed to have had, with what a floor hid.</param>
/// <param name="UsualDemand">The same, with a surprise cut down to the most that was to be expected.</param>
/// <param name="Likelihood">The chance that the belief had given its sales.</param>
internal readonly record struct Lesson(double Demand, double UsualDemand, double Likelihood);
