namespace QcdMdp.Backtesting;

/// <summary>One policy's record over some periods.</summary>
/// <param name="Cost">Ordering, holding and shortage costs, without discount.</param>
/// <param name="Periods">The periods traded, summed over items.</param>
/// <param name="Demand">The units demanded.</param>
/// <param name="Lost">The units demanded and not served at once.</param>
/// <param name="Held">Closing stock, summed over periods.</param>
public readonly record struct BacktestScore(double Cost, long Periods, long Demand, long Lost, long Held)
{
    /// <summary>The units thrown away at the end of their shelf life.</summary>
    public long Wasted { get; init; }

    /// <summary>The share of demand that was served. 1 where there was none.</summary>
    public double FillRate => Demand == 0 ? 1 : 1 - ((double)Lost / Demand);

    /// <summary>The mean closing stock of one item in one period.</summary>
    public double MeanStock => Periods == 0 ? 0 : (double)Held / Periods;

    internal BacktestScore Plus(BacktestScore other) =>
        new(Cost + other.Cost, Periods + other.Periods, Demand + other.Demand, Lost + other.Lost, Held + other.Held)
        {
            Wasted = Wasted + other.Wasted,
        };
}
