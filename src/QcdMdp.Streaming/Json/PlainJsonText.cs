namespace QcdMdp.Streaming.Json;

/// <summary>Text that stands in a JSON string as it is, a byte for a character.</summary>
internal static class PlainJsonText
{
    /// <summary>Printable ASCII, but for the quote and the backslash.</summary>
    public static char[] Characters { get; } =
    [.. Enumerable.Range(' ', '~' - ' ' + 1).Select(code => (char)code).Except("\"\\")];
}
