namespace QcdMdp.Adaptive;

/// <summary>What a planner asks of a review, beside the order and its risks.</summary>
/// <param name="Order">An order to take in place of the controller's own.</param>
/// <param name="Prices">To be filled with what other orders would cost.</param>
internal sealed record Inquiry(int? Order = null, OrderPrices? Prices = null);
