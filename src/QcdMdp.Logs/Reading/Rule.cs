namespace QcdMdp.Logs.Reading;

/// <summary>The irregularities that a summary counts. Each has its rule in the manual.</summary>
internal enum Rule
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
}
