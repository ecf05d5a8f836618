namespace QcdMdp.Streaming.Events;

/// <summary>What a <see cref="StockEvent"/> reports.</summary>
public enum EventKind
{
    /// <summary>Units were sold.</summary>
    Sale,

    /// <summary>Units came back. They are taken off the period's sales, and are in stock again.</summary>
    Return,

    /// <summary>Units reached the shelf.</summary>
    Receipt,

    /// <summary>Units were thrown away. They are not demand.</summary>
    Waste,

    /// <summary>This many units were seen on the shelf, before anything else of the same instant.</summary>
    Count,

    /// <summary>Only time has passed. It has no key and no quantity.</summary>
    Tick,

    /// <summary>
    /// The item has ended. It gets no decision for this period or any later, and is forgotten. It has no quantity.
    /// </summary>
    Retire,

    /// <summary>
    /// Units were ordered from the supplier. Once a key has had one, a period with none ordered nothing.
    /// </summary>
    Order,
}
