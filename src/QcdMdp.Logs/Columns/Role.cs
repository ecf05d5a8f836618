namespace QcdMdp.Logs.Columns;

/// <summary>What the header of a column of numbers says it holds.</summary>
internal enum Role
{
    Unknown,

    /// <summary>Money, an identifier, a calendar field or a statistic: anything but a count of units.</summary>
    Other,
    Opening,
    Closing,

    /// <summary>A stock level that does not say whether it opens or closes the period.</summary>
    Level,
    Received,

    /// <summary>A correction with its own sign.</summary>
    Adjustment,

    /// <summary>Stock that left without being demanded, whatever sign it is written with.</summary>
    Loss,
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
