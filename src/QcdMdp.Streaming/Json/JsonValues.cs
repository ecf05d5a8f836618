using System.Globalization;
using System.Text;
using System.Text.Json;

namespace QcdMdp.Streaming.Json;

/// <summary>The value on which a JSON reader stands, or null where it is of the wrong kind.</summary>
internal static class JsonValues
{
    /// <summary>Just under 2⁶³, so that a number written with a point or an exponent still fits a long.</summary>
    private const double LargestWhole = 9e18;

    public static long? Whole(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.Number)
        {
            return null;
        }

        if (reader.TryGetInt64(out var whole))
        {
            return whole;
        }

        var isWhole =
            reader.TryGetDouble(out var number) && number == Math.Floor(number) && Math.Abs(number) < LargestWhole;
        return isWhole ? (long)number : null;
    }

    public static int? Units(ref Utf8JsonReader reader) => ToInt(Whole(ref reader));

    /// <summary>A number of units, or the sum of a list of them.</summary>
    public static int? TotalUnits(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return Units(ref reader);
        }

        var total = 0L;
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            if (Units(ref reader) is not { } units || units < 0)
            {
                return null;
            }

            total += units;
        }

        return ToInt(total);
    }

    /// <summary>The reader ends on the value's last token, whatever it is.</summary>
    public static List<int>? ListOfUnits(ref Utf8JsonReader reader)
    {
        var inside = reader;
        var isList = reader.TokenType == JsonTokenType.StartArray;
        reader.Skip();
        var list = isList ? new List<int>() : null;
        while (list is not null && inside.Read() && inside.TokenType != JsonTokenType.EndArray)
        {
            if (Units(ref inside) is not { } units)
            {
                return null;
            }

            list.Add(units);
        }

        return list;
    }

    /// <summary>
    /// An object's values, with true and false as 1 and 0. Null is left out, and anything else is NaN, for whoever
    /// wants that name to refuse. The reader ends on the value's last token.
    /// </summary>
    public static Dictionary<string, double>? NamedNumbers(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartObject)
        {
            reader.Skip();
            return null;
        }

        var numbers = new Dictionary<string, double>(StringComparer.OrdinalIgnoreCase);
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.GetString()!;
            reader.Read();
            if (reader.TokenType != JsonTokenType.Null)
            {
                numbers[name] = Flag(ref reader) is { } isTrue ? (isTrue ? 1 : 0) : Real(ref reader) ?? double.NaN;
            }

            reader.Skip();
        }

        return numbers;
    }

    /// <summary>A list of those, or one by itself. An entry of another kind says nothing.</summary>
    public static List<IReadOnlyDictionary<string, double>>? ListOfNamedNumbers(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
        {
            return NamedNumbers(ref reader) is { } only ? [only] : null;
        }

        var list = new List<IReadOnlyDictionary<string, double>>();
        while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
        {
            list.Add(NamedNumbers(ref reader) ?? []);
        }

        return list;
    }

    public static double? Real(ref Utf8JsonReader reader) =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out var number) ? number : null;

    public static bool? Flag(ref Utf8JsonReader reader) =>
        reader.TokenType is JsonTokenType.True or JsonTokenType.False ? reader.GetBoolean() : null;

    /// <summary>A string, or a number as it was written.</summary>
    public static string? Text(ref Utf8JsonReader reader)
    {
        if (reader.TokenType is not (JsonTokenType.String or JsonTokenType.Number))
        {
            return null;
        }

        return reader.ValueIsEscaped ? reader.GetString() : Encoding.UTF8.GetString(reader.ValueSpan);
    }

    public static DateTimeOffset? Time(ref Utf8JsonReader reader)
    {
        if (reader.TokenType != JsonTokenType.String)
        {
            return null;
        }

        // With no offset the reader would assume the machine's time zone.
        if (reader.TryGetDateTime(out var clock) && clock.Kind != DateTimeKind.Local)
        {
            return new DateTimeOffset(clock.Ticks, TimeSpan.Zero);
        }

        if (reader.TryGetDateTimeOffset(out var time))
        {
            return time;
        }

        // Such as 2025-02-10 08:00, which is not strictly ISO 8601 but has only one reading.
        var startsWithYear = reader.ValueSpan is [_, _, _, _, (byte)'-', ..];
        return
            startsWithYear
            && DateTimeOffset.TryParse(
                reader.GetString(),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out time
            )
            ? time
            : null;
    }

    /// <summary>A time whose text has no offset from UTC, as the clock showed it.</summary>
    public static DateTime? ClockTime(ref Utf8JsonReader reader)
    {
        // An offset or a Z can only come after the date's own two dashes.
        const int DateLength = 10;
        var afterDate = reader.ValueSpan[Math.Min(DateLength, reader.ValueSpan.Length)..];
        var hasOffset = afterDate.ContainsAny("Zz+-\\"u8) || afterDate.EndsWith("GMT"u8);
        return hasOffset ? null : Time(ref reader)?.DateTime;
    }

    private static int? ToInt(long? number) => number is >= int.MinValue and <= int.MaxValue ? (int)number.Value : null;
}
