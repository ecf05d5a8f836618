using System.Text.Json;

namespace QcdMdp.Nats.Delivery;

/// <summary>
/// What the broker remembers for a lone worker or a partition, as JSON: who publishes, and how far they have got. It
/// lasts when the output's messages do not, and when the worker has no state of its own.
/// </summary>
internal sealed record DeliveryRecord
{
    private const int CurrentVersion = 1;

    public int Version { get; init; } = CurrentVersion;

    public string Owner { get; init; } = "";

    /// <summary>The epoch of the input stream that the positions are in.</summary>
    public string Epoch { get; init; } = "";

    public StreamProgress Decisions { get; init; } = new();

    public StreamProgress DeadLetters { get; init; } = new();

    public static DeliveryRecord FromJson(ReadOnlyMemory<byte> json, string subject)
    {
        var stored = new StoredState($"The broker's record {subject}", "purge that subject");
        try
        {
            var record = JsonSerializer.Deserialize<DeliveryRecord>(json.Span, JsonSerializerOptions.Web);
            stored.EnsureReadable(record?.Version ?? 0, CurrentVersion);
            return record is { Owner: not null, Epoch: not null, Decisions: not null, DeadLetters: not null }
                ? record
                : throw new JsonException();
        }
        catch (JsonException e)
        {
            throw stored.Damaged("it is not the JSON of a record", e);
        }
    }

    public byte[] ToJson() => JsonSerializer.SerializeToUtf8Bytes(this, JsonSerializerOptions.Web);

    /// <summary>The position of the last message that is known to have had an outcome, or 0.</summary>
    public long AnsweredThrough(string epoch) => epoch == Epoch ? Math.Max(Decisions.Through, DeadLetters.Through) : 0;
}
