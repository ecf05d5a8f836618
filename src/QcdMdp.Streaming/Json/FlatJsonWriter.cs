using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QcdMdp.Streaming.Json;

/// <summary>
/// Lays down the bytes of one flat JSON object, whose shape is fixed and so needs none of
/// <see cref="Utf8JsonWriter"/>'s checks. Each value follows a ready-made label, and a null one is left out.
/// </summary>
/// <param name="output">Where the bytes go, once the caller advances it.</param>
/// <param name="textLength">The characters of all the users' texts together.</param>
internal ref struct FlatJsonWriter(IBufferWriter<byte> output, int textLength)
{
    /// <summary>Room for every label and for the longest form of every number.</summary>
    private const int FixedBytes = 640;

    /// <summary>The longest that a character becomes: an escape such as \u001F.</summary>
    private const int BytesPerCharacter = 6;

    private static readonly SearchValues<char> NeedNoEscape = SearchValues.Create(PlainJsonText.Characters);

    private readonly Span<byte> _bytes = output.GetSpan(FixedBytes + (BytesPerCharacter * textLength));

    public int BytesWritten { get; private set; }

    private readonly Span<byte> Free => _bytes[BytesWritten..];

    public void Raw(scoped ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Free);
        BytesWritten += bytes.Length;
    }

    public void Text(ReadOnlySpan<byte> label, string? value)
    {
        if (value is null)
        {
            return;
        }

        Raw(label);
        Raw("\""u8);
        if (value.AsSpan().ContainsAnyExcept(NeedNoEscape))
        {
            var escaped = JsonEncodedText.Encode(
                Encoding.UTF8.GetBytes(value),
                JavaScriptEncoder.UnsafeRelaxedJsonEscaping
            );
            Raw(escaped.EncodedUtf8Bytes);
        }
        else
        {
            BytesWritten += Encoding.UTF8.GetBytes(value, Free);
        }

        Raw("\""u8);
    }

    public void Whole(ReadOnlySpan<byte> label, long? value)
    {
        if (value is not { } number)
        {
            return;
        }

        Raw(label);
        Utf8Formatter.TryFormat(number, Free, out var written);
        BytesWritten += written;
    }

    public void Real(ReadOnlySpan<byte> label, double? value)
    {
        if (value is not { } number)
        {
            return;
        }

        Raw(label);
        Utf8Formatter.TryFormat(number, Free, out var written);
        BytesWritten += written;
    }
}
