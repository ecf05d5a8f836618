namespace QcdMdp.Adaptive;

/// <summary>The chances of losing a sale that an order leaves.</summary>
/// <param name="BeforeDelivery">Before it arrives.</param>
/// <param name="AfterDelivery">Between its delivery and the next one.</param>
internal readonly record struct OrderRisks(double BeforeDelivery, double AfterDelivery);
