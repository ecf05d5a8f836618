using System.Text.Json;
using System.Text.Json.Serialization;

namespace QcdMdp.Shared;

/// <summary>Reads back a decision that the worker wrote. This is never on a hot path.</summary>
internal static class DecisionJson
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter() },
    };

    /// <summary>Null if the bytes are anything else.</summary>
    public static Decision? Read(ReadOnlySpan<byte> json)
    {
        try
        {
            var decision = JsonSerializer.Deserialize<Decision>(json, Format);
            return decision is { Key: not null, Regime: not null } ? decision : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
