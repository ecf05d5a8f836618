namespace QcdMdp.Logs.Words;

/// <summary>What a row does to demand. Where several columns have a say, the later member here wins.</summary>
internal enum RowEffect : byte
{
    /// <summary>It is demand.</summary>
    Sale,

    /// <summary>Goods came back. It is taken off the item's sales of the same day only.</summary>
    Return,

    /// <summary>A sale was booked in error. It is taken off the item's latest sales, whatever their day.</summary>
    Reversal,

    /// <summary>Nothing says whether it is demand, so the log is refused.</summary>
    Unknown,

    /// <summary>It is not demand: a cancelled order, a receipt, a transfer.</summary>
    LeftOut,
}
