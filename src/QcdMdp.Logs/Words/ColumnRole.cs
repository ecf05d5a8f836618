namespace QcdMdp.Logs.Words;

/// <summary>What the header of a column of numbers says it holds.</summary>
internal enum ColumnRole
{
    /// <summary>The header has no word that is known.</summary>
    Unknown,

    /// <summary>Money, an identifier, a calendar field or a statistic: anything but a count of units.</summary>
    NotUnits,

    /// <summary>The stock at the start of the period.</summary>
    Opening,

    /// <summary>The stock at its end.</summary>
    Closing,

    /// <summary>A stock level that does not say whether it opens or closes the period.</summary>
    StockLevel,

    /// <summary>Units that arrived.</summary>
    Received,

    /// <summary>A correction with its own sign.</summary>
    Adjustment,

    /// <summary>A correction that takes stock away, whatever sign it is written with.</summary>
    OutwardAdjustment,

    /// <summary>Stock that was thrown away or lost, whatever sign it is written with.</summary>
    Loss,

    /// <summary>Units ordered: from a supplier in a ledger, and by a customer in a list of sales.</summary>
    Ordered,

    /// <summary>Units, and said to be sold.</summary>
    UnitsSold,

    /// <summary>Sold, issued or demanded.</summary>
    Sold,

    /// <summary>Units, of nothing in particular.</summary>
    Quantity,

    /// <summary>Sales or an amount, which may be money.</summary>
    Takings,
}

internal static class ColumnRoleExtensions
{
    public static bool SuggestsDemand(this ColumnRole role) =>
        role is ColumnRole.UnitsSold or ColumnRole.Sold or ColumnRole.Quantity or ColumnRole.Takings;
}
