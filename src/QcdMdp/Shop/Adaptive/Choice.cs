namespace QcdMdp.Adaptive;

/// <summary>An order, with what a decision and its reader are told of it.</summary>
/// <param name="Order">The units.</param>
/// <param name="IsProbe">True if it is larger than the belief alone calls for.</param>
/// <param name="UpTo">The stock plus orders that it aims for.</param>
/// <param name="Forecast">Mean demand in the next period.</param>
internal readonly record struct Choice(int Order, bool IsProbe, int UpTo, double Forecast)
{
    /// <summary>The periods from now until the order after this one is expected.</summary>
    public required int PeriodsCovered { get; init; }

    /// <summary>The mean lead time. Null while it is sure to be as promised.</summary>
    public required double? LeadTime { get; init; }

    /// <summary>The units on order that are no longer counted on.</summary>
    public required int Overdue { get; init; }

    /// <summary>Worked out only for a review.</summary>
    public OrderRisks Risks { get; init; }
}
