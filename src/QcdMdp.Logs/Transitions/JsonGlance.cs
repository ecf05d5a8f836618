namespace QcdMdp.Logs.Transitions;

/// <summary>
/// Picks the key and the step out of a line of JSON without parsing it, which is several times cheaper. It gives up at
/// anything it does not expect, and the line is then parsed in full.
/// </summary>
internal static class JsonGlance
{
    /// <summary>The digits of <see cref="ObservationRules.MaxStep"/>.</summary>
    private const int MaxStepDigits = 16;

    // In the documented order and with no spaces, each name stands at a known place and needs no search.
    private static ReadOnlySpan<byte> KeyAsFirstField => "{\"key\":\""u8;

    private static ReadOnlySpan<byte> StepAsNextField => ",\"step\":"u8;

    /// <returns>False unless the key is text with no escapes, and the step a plain number above 0.</returns>
    public static bool TryReadKeyAndStep(ReadOnlySpan<byte> line, out ReadOnlySpan<byte> key, out long step)
    {
        key = default;
        step = 0;
        var fromKey = TextFromKey(line);
        var keyLength = fromKey.IndexOfAny((byte)'"', (byte)'\\');
        if (keyLength <= 0 || fromKey[keyLength] != '"')
        {
            return false;
        }

        key = fromKey[..keyLength];
        var afterKey = fromKey[(keyLength + 1)..];
        var fromStep = afterKey.StartsWith(StepAsNextField)
            ? afterKey[StepAsNextField.Length..]
            : TextAfter("\"step\":"u8, line);
        return TryReadStep(fromStep, out step);
    }

    /// <summary>What follows the opening quote of the key. Empty if there is none.</summary>
    private static ReadOnlySpan<byte> TextFromKey(ReadOnlySpan<byte> line)
    {
        if (line.StartsWith(KeyAsFirstField))
        {
            return line[KeyAsFirstField.Length..];
        }

        var value = TextAfter("\"key\":"u8, line);
        return value.StartsWith((byte)'"') ? value[1..] : default;
    }

    private static ReadOnlySpan<byte> TextAfter(ReadOnlySpan<byte> name, ReadOnlySpan<byte> line)
    {
        var start = line.IndexOf(name);
        return start < 0 ? default : line[(start + name.Length)..].TrimStart((byte)' ');
    }

    private static bool TryReadStep(ReadOnlySpan<byte> text, out long step)
    {
        step = 0;
        var digits = 0;
        while (digits < text.Length && digits < MaxStepDigits && char.IsAsciiDigit((char)text[digits]))
        {
            step = (step * 10) + (text[digits] - '0');
            digits++;
        }

        var endsField = text[digits..] is [(byte)',' or (byte)'}', ..];
        return endsField && step > 0;
    }
}
