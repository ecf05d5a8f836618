namespace QcdMdp.Logs;

/// <summary>What a row of a log stands for.</summary>
public enum LogLayout
{
    /// <summary>An observation in this library's own fields: key, step, state, action and nextState.</summary>
    Transitions,

    /// <summary>One item's stock and movements in one period.</summary>
    Ledger,

    /// <summary>One item's sales in one period. A period with no row is unknown.</summary>
    Sales,

    /// <summary>One sale. A period with no row sold nothing.</summary>
    Transactions,

    /// <summary>One item, with a column for each period.</summary>
    ItemsDown,

    /// <summary>One period, with a column for each item.</summary>
    ItemsAcross,
}
