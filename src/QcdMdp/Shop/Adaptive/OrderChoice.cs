namespace QcdMdp.Adaptive;

/// <summary>An order, and the aim that it comes from.</summary>
/// <param name="Order">A legal order.</param>
/// <param name="Wanted">What it would be with no packs and no minimum. Below 0 if there is too much stock.</param>
internal readonly record struct OrderChoice(int Order, double Wanted);
