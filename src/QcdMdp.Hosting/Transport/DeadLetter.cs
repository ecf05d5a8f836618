namespace QcdMdp.Hosting.Transport;

/// <summary>A message that got no decision.</summary>
/// <param name="Id">The <see cref="Message.Id"/> that it had.</param>
/// <param name="Reason">Why it got none.</param>
/// <param name="Body">What it said.</param>
public sealed record DeadLetter(string Id, string Reason, ReadOnlyMemory<byte> Body)
{
    /// <summary>True if the body was too long to keep whole, so that sending it again is of no use.</summary>
    public bool IsTruncated { get; init; }
}
