namespace QcdMdp.Ordering;

/// <summary>What to order of one item now, and why.</summary>
/// <remarks>A range leaves out the lowest and the highest tenth of what may happen.</remarks>
public sealed record OrderAdvice
{
    private const char Separator = '\n';

    // One text, so that equal advice has equal fields.
    private readonly string _check = "";

    /// <summary>The item.</summary>
    public required string Key { get; init; }

    /// <summary>The units to order.</summary>
    public required int Order { get; init; }

    /// <summary>The stock.</summary>
    public required int OnHand { get; init; }

    /// <summary>The units ordered earlier and not yet received.</summary>
    public required int OnOrder { get; init; }

    /// <summary>Those of them that are no longer counted on.</summary>
    public int Overdue { get; init; }

    /// <summary>The mean lead time that is expected.</summary>
    public double LeadTime { get; init; }

    /// <summary>The stock plus orders that is aimed for.</summary>
    public required int UpTo { get; init; }

    /// <summary>Mean demand in the next period.</summary>
    public required double Forecast { get; init; }

    /// <summary>The low end of that period's range.</summary>
    public required int ForecastLow { get; init; }

    /// <summary>Its high end.</summary>
    public required int ForecastHigh { get; init; }

    /// <summary>The periods from now until the order after this one can arrive.</summary>
    public required int PeriodsCovered { get; init; }

    /// <summary>Mean demand in all of those.</summary>
    public required double CoveredDemand { get; init; }

    /// <summary>With this order: the chance of losing a sale between its delivery and the next one.</summary>
    public required double StockOutChance { get; init; }

    /// <summary>The chance of losing one before it arrives, which no order placed now can change.</summary>
    public required double EarlyStockOutChance { get; init; }

    /// <summary><see cref="Mode.Probe"/> for a trial order, which is larger than the forecast calls for.</summary>
    public required Mode Mode { get; init; }

    /// <summary>A few plain words.</summary>
    public required string Reason { get; init; }

    /// <summary>Plain reasons for a person to look at this line before it is sent. Most lines have none.</summary>
    public IReadOnlyList<string> Check
    {
        get => _check.Split(Separator, StringSplitOptions.RemoveEmptyEntries);
        init => _check = string.Join(Separator, value);
    }
}
