namespace QcdMdp.Logs.Reading;

/// <summary>What a summary counts, under these names in camel case. Each has its rule in docs/logs.md.</summary>
internal enum Irregularity
{
    Returns,
    Fractions,
    BlankCells,
    MissingPeriods,
    ClosedDays,
    Duplicates,
    UnbalancedRows,
    Adjustments,
    StockJumps,
    OpenEnds,
    SkippedRows,
    StockOuts,
    Requests,
    Resets,
    LeftOutRows,
    Corrections,
    QuietDays,
    PartialPeriods,
    Waste,
    NegativeStock,
}
