using System.Text;
using System.Text.Json;
using QcdMdp.Streaming.Events;
using static QcdMdp.Streaming.Json.MessageBytes;

namespace QcdMdp.Streaming.Json;

/// <summary>Parses event messages, as the worker does. Keep one for each thread: it remembers recent keys.</summary>
/// <param name="timeZone">Where a time with no offset from UTC was read off the clock.</param>
/// <example>
/// The problem is null if the message was good.
/// <code>
/// var json = """{"key":"sku-1","time":"2026-03-10T09:14:00","event":"sale","quantity":2}"""u8;
/// var problem = new EventReader(TimeZoneInfo.Utc).Read(json, out var sale);
/// </code>
/// </example>
public sealed class EventReader(TimeZoneInfo timeZone)
{
    private const string Example = """{"key":"a","time":"2026-03-10T09:14:00Z","event":"sale","quantity":2}""";

    private static readonly (byte[] Name, Field Field)[] FieldNames = NamesOf<Field>();
    private static readonly (byte[] Name, EventKind Kind)[] KindNames = NamesOf<EventKind>();

    private readonly KeyPool _keys = new();

    [Flags]
    private enum Field
    {
        Key = 1,
        Time = 2,
        Event = 4,
        Quantity = 8,
        Id = 16,
        Sure = 32,
        Source = 64,
    }

    /// <summary>Parses one message. It never throws on a bad one.</summary>
    /// <param name="json">One JSON object in UTF-8, of up to 65,536 bytes.</param>
    /// <param name="stockEvent">The event, if the message is one.</param>
    /// <returns>Why the message is not an event, with the cure, or null if it is one.</returns>
    public string? Read(ReadOnlySpan<byte> json, out StockEvent stockEvent)
    {
        stockEvent = default;
        if (json.Length > ObservationRules.MaxMessageBytes)
        {
            return ObservationRules.TooLong(json.Length);
        }

        try
        {
            return Parse(WithoutByteOrderMark(json), ref stockEvent);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return $"{Excerpt(json)} is not valid JSON. Send one object a line, such as {Example}.";
        }
    }

    private static (byte[], T)[] NamesOf<T>()
        where T : struct, Enum =>
        [.. Enum.GetValues<T>().Select(value => (Encoding.ASCII.GetBytes(MessageText.KebabCase(value)), value))];

    private static T? Named<T>((byte[] Name, T Value)[] names, ref Utf8JsonReader reader)
        where T : struct
    {
        if (reader.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName))
        {
            return null;
        }

        var text = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;
        foreach (var (name, value) in names)
        {
            if (Ascii.EqualsIgnoreCase(text, name))
            {
                return value;
            }
        }

        return null;
    }

    private static string Expectation(Field field) =>
        field switch
        {
            Field.Key => ObservationFields.Expectation(ObservationField.Key),
            Field.Time => "an ISO 8601 time, such as 2026-03-10T09:14:00+01:00.",
            Field.Event => $"{StockEvent.KindNames}.",
            Field.Quantity => "a whole number, without quotes. Count weighed goods in smaller units, such as grams.",
            Field.Id => "text or a number.",
            _ => "true or false.",
        };

    private static Field? FirstMissing(Field seen, EventKind kind)
    {
        ReadOnlySpan<Field> needed = [Field.Event, Field.Time, Field.Key, Field.Quantity];
        needed = kind switch
        {
            EventKind.Tick => needed[..2],
            EventKind.Retire => needed[..3],
            _ => needed,
        };
        foreach (var field in needed)
        {
            if ((seen & field) == 0)
            {
                return field;
            }
        }

        return null;
    }

    private string? Parse(ReadOnlySpan<byte> json, ref StockEvent result)
    {
        var reader = new Utf8JsonReader(json);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw new JsonException();
        }

        StockEvent soFar = default;
        Field seen = default;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var named = Named(FieldNames, ref reader);
            reader.Read();
            if (named is not { } field || reader.TokenType == JsonTokenType.Null)
            {
                reader.Skip();
                continue;
            }

            if ((seen & field) != 0)
            {
                return $"{MessageText.KebabCase(field)} is given twice. Keep one.";
            }

            if (WithField(in soFar, field, ref reader) is not { } extended)
            {
                return $"{MessageText.KebabCase(field)} is {Excerpt(reader.ValueSpan)}, but "
                    + $"must be {Expectation(field)}";
            }

            soFar = extended;
            seen |= field;
        }

        // Reading on is what finds text after the object.
        reader.Read();
        if (FirstMissing(seen, soFar.Kind) is { } missing)
        {
            return $"{MessageText.KebabCase(missing)} is missing from {Excerpt(json)}. Send events such as {Example}.";
        }

        result = soFar;
        return null;
    }

    // Null if the value is of the wrong kind.
    private StockEvent? WithField(in StockEvent soFar, Field field, ref Utf8JsonReader reader) =>
        field switch
        {
            Field.Key when _keys.FromJson(ref reader) is { } key => soFar with { Key = key },
            Field.Time when ReadTime(ref reader) is { } time => soFar with { Time = time },
            Field.Event when Named(KindNames, ref reader) is { } kind => soFar with { Kind = kind },
            Field.Quantity when JsonValues.Units(ref reader) is { } units => soFar with { Quantity = units },
            Field.Id when JsonValues.Text(ref reader) is { } id => soFar with { Id = id },
            Field.Source => WithSource(in soFar, ref reader),
            Field.Sure when JsonValues.Flag(ref reader) is { } isSure => soFar with { IsSure = isSure },
            _ => null,
        };

    // Senders also have objects by this name. Those are no field of ours, and are passed over.
    private StockEvent WithSource(in StockEvent soFar, ref Utf8JsonReader reader)
    {
        var source = _keys.FromJson(ref reader);
        reader.Skip();
        return soFar with { Source = source };
    }

    private DateTimeOffset? ReadTime(ref Utf8JsonReader reader) =>
        JsonValues.ClockTime(ref reader) is { Year: >= StockEvent.FirstYear and <= StockEvent.LastYear } clock
            ? new DateTimeOffset(LocalClock.InstantOf(clock.Ticks, timeZone), TimeSpan.Zero)
            : JsonValues.Time(ref reader);
}
