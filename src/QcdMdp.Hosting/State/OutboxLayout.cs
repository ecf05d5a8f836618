namespace QcdMdp.Hosting.State;

/// <summary>The fields that each outcome of an <see cref="Outbox"/> has. The numbers are stored.</summary>
internal enum OutboxLayout : byte
{
    /// <summary>It has no number, and goes by its position.</summary>
    ByPosition = 0,

    Numbered = 1,

    /// <summary>It has a number and the two headers of a trace.</summary>
    Traced = 2,
}
