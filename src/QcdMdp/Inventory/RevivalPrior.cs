namespace QcdMdp.Inventory;

/// <summary>What to expect of an item that has long sold nothing.</summary>
/// <param name="Rate">The chance in each period that it sells.</param>
/// <param name="Level">Its mean demand in the periods after that.</param>
/// <param name="Life">For how many periods it then goes on selling.</param>
internal sealed record RevivalPrior(double Rate, double Level, double Life);
