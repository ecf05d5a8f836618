namespace QcdMdp.Adaptive;

/// <summary>What one period showed.</summary>
/// <param name="Step">The period's step.</param>
/// <param name="Sold">The units sold.</param>
/// <param name="SoldOut">True if demand may have been more.</param>
/// <param name="SeasonalFactor">What the level is multiplied by in this period.</param>
internal readonly record struct PeriodSales(long Step, double Sold, bool SoldOut, double SeasonalFactor);
