namespace QcdMdp.Ordering;

/// <summary>An order that has not come yet.</summary>
/// <param name="Units">What is still to come.</param>
/// <param name="Age">
/// The periods from its being placed to now. For a delivery that is planned far ahead, it is below 0.
/// </param>
public sealed record OpenOrder(int Units, int Age)
{
    /// <summary>True for what a short delivery has left. Its age then counts from that delivery.</summary>
    public bool IsRest { get; init; }
}
