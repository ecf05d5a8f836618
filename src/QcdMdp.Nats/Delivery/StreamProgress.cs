using System.Text.Json.Serialization;

namespace QcdMdp.Nats.Delivery;

/// <summary>How far the publishing to one stream has got. A position is an outcome's number.</summary>
internal sealed record StreamProgress
{
    /// <summary>Every outcome up to this position has been stored.</summary>
    public long Through { get; init; }

    /// <summary>Outcomes up to this position may have been sent, with no word of whether they were stored.</summary>
    public long SentThrough { get; init; }

    /// <summary>
    /// A sequence number that the stream has confirmed. In a chain it is that of the outcome at <see cref="Through"/>.
    /// </summary>
    public long Sequence { get; init; }

    /// <summary>
    /// False until the stream has been searched for what release 1.0, which kept no record, left in it.
    /// </summary>
    public bool IsTracked { get; init; }

    /// <summary>
    /// True if the outcomes last sent went in waves, so that those in doubt may have holes among them.
    /// </summary>
    public bool WentInWaves { get; init; }

    [JsonIgnore]
    public bool IsInDoubt => SentThrough > Through;

    /// <summary>With more outcomes about to be sent.</summary>
    public StreamProgress Sending(long lastPosition) => this with { SentThrough = Math.Max(SentThrough, lastPosition) };
}
