namespace QcdMdp.Logs.Stock;

/// <summary>Overrides for what is otherwise recognised from a stock list, or a list of purchases.</summary>
public sealed record StockOptions
{
    /// <summary>The columns that name an item (<c>--stock-key</c>). Their values are joined with a slash.</summary>
    public IReadOnlyList<string>? Key { get; init; }

    /// <summary>The column of stock on hand (<c>--on-hand</c>).</summary>
    public string? OnHand { get; init; }

    /// <summary>The column of units on order (<c>--on-order</c>).</summary>
    public string? OnOrder { get; init; }

    /// <summary>
    /// Columns of units that are part of the stock on hand, and cannot be sold (<c>--unavailable</c>).
    /// </summary>
    public IReadOnlyList<string>? Unavailable { get; init; }

    /// <summary>The columns to read as if they were not there (<c>--stock-ignore</c>).</summary>
    public IReadOnlyList<string>? Ignore { get; init; }

    /// <summary>The path of a saved profile (<c>--profile</c>). Any other says nothing of a stock list.</summary>
    public string? Profile { get; init; }

    /// <summary>
    /// The log that the list goes with. Without it, a stock list's dates, and its settings in days or weeks, cannot be
    /// used.
    /// </summary>
    public Log? Log { get; init; }

    /// <inheritdoc cref="LogOptions.Backorders"/>
    public bool Backorders { get; init; }

    /// <inheritdoc cref="LogOptions.DateOrder"/>
    public DateOrder? DateOrder { get; init; }

    /// <inheritdoc cref="LogOptions.Unit"/>
    public double? Unit { get; init; }

    /// <inheritdoc cref="LogOptions.DecimalComma"/>
    public bool? DecimalComma { get; init; }

    /// <inheritdoc cref="LogOptions.Encoding"/>
    public string? Encoding { get; init; }

    /// <inheritdoc cref="LogOptions.Saved"/>
    internal SavedFindings? Saved { get; init; }
}
