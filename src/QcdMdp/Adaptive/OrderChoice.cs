namespace QcdMdp.Adaptive;

/// <summary>An order, and the aim that it comes from.</summary>
/// <param name="Order">A legal order.</param>
/// <param name="Wanted">What it would be with no packs and no minimum. Below 0 if there is too much stock.</param>
internal readonly record struct OrderChoice(int Order, double Wanted)
{
    /// <summary>
    /// Under a fill rate: the sales that the order is expected to lose, beyond those that the rate allows.
    /// </summary>
    public double ExcessLoss { get; init; }
}
