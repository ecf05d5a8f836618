using System.Text;
using System.Text.Json;

namespace QcdMdp.Streaming.Json;

/// <summary>The strings of recent keys, so that a message of a known key allocates nothing.</summary>
internal sealed class KeyPool
{
    /// <summary>At this many the pool starts again, which bounds it at some tens of megabytes.</summary>
    private const int MostKeys = 200_000;

    /// <summary>The longest that a character can be written: an escape such as \u001F.</summary>
    private const int BytesPerCharacter = 6;

    private readonly HashSet<string> _keys = [];
    private readonly char[] _text = new char[BytesPerCharacter * ObservationRules.MaxKeyLength];

    public string FromAscii(ReadOnlySpan<byte> key)
    {
        Ascii.ToUtf16(key, _text, out var length);
        return Pooled(_text.AsSpan(0, length));
    }

    /// <summary>The key on which a reader stands. Null unless it is a string or a number of a legal length.</summary>
    public string? FromJson(ref Utf8JsonReader reader)
    {
        if (
            reader.TokenType is not (JsonTokenType.String or JsonTokenType.Number)
            || reader.ValueSpan.Length > _text.Length
        )
        {
            return null;
        }

        var length =
            reader.TokenType == JsonTokenType.String
                ? reader.CopyString(_text)
                : Encoding.UTF8.GetChars(reader.ValueSpan, _text);
        return length is 0 or > ObservationRules.MaxKeyLength ? null : Pooled(_text.AsSpan(0, length));
    }

    private string Pooled(ReadOnlySpan<char> text)
    {
        if (_keys.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var known))
        {
            return known;
        }

        if (_keys.Count == MostKeys)
        {
            _keys.Clear();
        }

        var key = text.ToString();
        _keys.Add(key);
        return key;
    }
}
