using System.Globalization;
using System.Text.Json;

namespace QcdMdp.Files;

/// <summary>How a scenario file writes its fields: what is usual is left out, and numbers stay on one line.</summary>
internal static class JsonWriting
{
    public static void WriteUnless(this Utf8JsonWriter json, string name, double? value, double? usual)
    {
        if (value is { } number && value != usual)
        {
            json.WriteNumber(name, number);
        }
    }

    public static void WriteUnlessNull(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    public static void WriteOnOneLine(this Utf8JsonWriter json, string name, IReadOnlyList<double>? numbers)
    {
        if (numbers is null)
        {
            return;
        }

        json.WritePropertyName(name);
        json.WriteRawValue(
            $"[{string.Join(", ", numbers.Select(number => number.ToString(CultureInfo.InvariantCulture)))}]"
        );
    }

    /// <summary>An object whose names are the user's own. One with no entries is left out.</summary>
    public static void WriteMap<T>(
        this Utf8JsonWriter json,
        string name,
        IReadOnlyDictionary<string, T>? entries,
        Action<string, T> writeEntry
    )
    {
        if (entries is not { Count: > 0 })
        {
            return;
        }

        json.WriteStartObject(name);
        foreach (var (key, entry) in entries)
        {
            writeEntry(key, entry);
        }

        json.WriteEndObject();
    }
}
