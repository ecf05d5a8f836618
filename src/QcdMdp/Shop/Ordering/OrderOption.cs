namespace QcdMdp.Ordering;

/// <summary>One legal size of an item's order, and what it would lead to.</summary>
/// <param name="Units">The size.</param>
/// <param name="Cost">How much more it is expected to cost than the advice, in holding, waste and lost sales.</param>
/// <param name="Lost">The demand that it is expected not to serve, until the next delivery.</param>
/// <param name="Demand">All the demand of that time.</param>
public readonly record struct OrderOption(int Units, double Cost, double Lost, double Demand);
