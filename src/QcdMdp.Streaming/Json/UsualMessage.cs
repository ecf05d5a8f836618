using System.Buffers;

namespace QcdMdp.Streaming.Json;

/// <summary>
/// A short cut for the usual message: a bare transition, in the documented order, with no spaces and a plain key.
/// Anything else is left to the full parser.
/// </summary>
internal static class UsualMessage
{
    /// <summary>So many digits always fit an int.</summary>
    private const int MostDigits = 9;

    private static readonly SearchValues<byte> PlainKeyBytes = SearchValues.Create([
        .. PlainJsonText.Characters.Select(character => (byte)character),
    ]);

    private static ReadOnlySpan<byte> Opening => "{\"key\":\""u8;

    public static bool TryRead(ReadOnlySpan<byte> json, KeyPool keys, ref Observation observation)
    {
        if (!json.StartsWith(Opening))
        {
            return false;
        }

        var keyLength = json[Opening.Length..].IndexOfAnyExcept(PlainKeyBytes);
        if (keyLength is < 1 or > ObservationRules.MaxKeyLength)
        {
            return false;
        }

        var rest = json[(Opening.Length + keyLength)..];
        if (
            TakeNumber(ref rest, "\",\"step\":"u8, out var step)
            && TakeNumber(ref rest, ",\"state\":"u8, out var state)
            && TakeNumber(ref rest, ",\"action\":"u8, out var action)
            && TakeNumber(ref rest, ",\"nextState\":"u8, out var nextState)
            && rest is [(byte)'}']
        )
        {
            observation = new Observation(
                keys.FromAscii(json.Slice(Opening.Length, keyLength)),
                step,
                state,
                action,
                nextState
            );
            return true;
        }

        return false;
    }

    // Takes a label and the whole number after it off the front.
    private static bool TakeNumber(ref ReadOnlySpan<byte> rest, ReadOnlySpan<byte> label, out int value)
    {
        value = 0;
        if (!rest.StartsWith(label))
        {
            return false;
        }

        var text = rest[label.Length..];
        var digits = 0;
        while (digits < text.Length && digits < MostDigits && char.IsAsciiDigit((char)text[digits]))
        {
            value = (value * 10) + (text[digits] - '0');
            digits++;
        }

        rest = text[digits..];

        // JSON forbids a leading zero.
        return digits == 1 || (digits > 1 && text[0] != '0');
    }
}
