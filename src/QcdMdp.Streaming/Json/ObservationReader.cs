using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace QcdMdp.Streaming.Json;

/// <summary>Parses observation messages. It remembers recent keys, so a message of a known key allocates nothing. Not thread-safe.</summary>
internal sealed class ObservationReader
{
    private const int MaxRememberedKeys = 200_000;

    private static readonly SearchValues<byte> Plain = SearchValues.Create([
        .. Enumerable.Range(' ', 95).Where(c => c is not ('"' or '\\')).Select(c => (byte)c),
    ]);

    private readonly HashSet<string> _keys = [];
    private readonly char[] _text = new char[6 * ObservationRules.MaxKeyLength];

    [Flags]
    private enum Field
    {
        None = 0,
        Key = 1,
        Step = 2,
        State = 4,
        Action = 8,
        NextState = 16,
        Time = 32,
        Reward = 64,
        OnOrder = 128,
        Demand = 256,
        Reset = 512,
    }

    /// <returns>Why the message is not an observation, or null if it is.</returns>
    public string? Read(ReadOnlySpan<byte> json, out Observation observation)
    {
        observation = default;
        if (json.Length > ObservationRules.MaxMessageBytes)
        {
            return ObservationRules.TooLong(json.Length);
        }
        if (ReadUsual(json, ref observation))
        {
            return null;
        }
        try
        {
            return Parse(json.StartsWith("\uFEFF"u8) ? json[3..] : json, ref observation);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return $"{Excerpt(json)} is not valid JSON. Send one object a line, such as "
                + """{"key":"a","step":1,"state":0,"action":5,"nextState":3}.""";
        }
    }

    private static string Excerpt(ReadOnlySpan<byte> text) =>
        MessageText.Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 250)]));

    private static Field FieldOf(ReadOnlySpan<byte> name) =>
        name.Length switch
        {
            3 when name.SequenceEqual("key"u8) => Field.Key,
            4 when name.SequenceEqual("step"u8) => Field.Step,
            5 when name.SequenceEqual("state"u8) => Field.State,
            6 when name.SequenceEqual("action"u8) => Field.Action,
            9 when name.SequenceEqual("nextState"u8) => Field.NextState,
            4 when name.SequenceEqual("time"u8) => Field.Time,
            6 when name.SequenceEqual("reward"u8) => Field.Reward,
            7 when name.SequenceEqual("onOrder"u8) => Field.OnOrder,
            6 when name.SequenceEqual("demand"u8) => Field.Demand,
            5 when name.SequenceEqual("reset"u8) => Field.Reset,
            _ => Loosely(name),
        };

    // NextState and next_state mean nextState. Ignoring them as unknown would turn a transition into a request.
    private static Field Loosely(ReadOnlySpan<byte> name)
    {
        Span<char> letters = stackalloc char[16];
        var count = 0;
        foreach (var b in name.Length <= letters.Length ? name : [])
        {
            if (b is not ((byte)'_' or (byte)'-' or (byte)' '))
            {
                letters[count++] = char.IsAsciiLetter((char)b) ? (char)b : '?';
            }
        }

        return Enum.TryParse<Field>(letters[..count], ignoreCase: true, out var field) ? field : Field.None;
    }

    private static bool Whole(ref Utf8JsonReader reader, out long value)
    {
        value = 0;
        if (reader.TokenType != JsonTokenType.Number)
        {
            return false;
        }
        if (reader.TryGetInt64(out value))
        {
            return true;
        }
        var whole = reader.TryGetDouble(out var number) && number == Math.Floor(number) && Math.Abs(number) < 9e18;
        value = (long)number;
        return whole;
    }

    // A list gives the outstanding orders one by one.
    private static bool Units(ref Utf8JsonReader reader, bool listAllowed, out int value)
    {
        long total = 0;
        var valid = true;
        if (listAllowed && reader.TokenType == JsonTokenType.StartArray)
        {
            while (valid && reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                valid = Whole(ref reader, out var part) && part is >= 0 and <= int.MaxValue;
                total = total + part;
            }
        }
        else
        {
            valid = Whole(ref reader, out total);
        }

        value = (int)total;
        return valid && value == total;
    }

    private static bool Time(ref Utf8JsonReader reader, out DateTimeOffset time)
    {
        time = default;
        if (reader.TokenType != JsonTokenType.String)
        {
            return false;
        }

        // With no offset the reader would assume the machine's time zone.
        if (reader.TryGetDateTime(out var clock) && clock.Kind != DateTimeKind.Local)
        {
            time = new DateTimeOffset(clock.Ticks, TimeSpan.Zero);
            return true;
        }

        return reader.TryGetDateTimeOffset(out time)
            || (
                reader.ValueSpan is [_, _, _, _, (byte)'-', ..]
                && DateTimeOffset.TryParse(
                    reader.GetString(),
                    CultureInfo.InvariantCulture,
                    DateTimeStyles.AssumeUniversal,
                    out time
                )
            );
    }

    private static string Wrong(Field field, ref Utf8JsonReader reader) =>
        $"{JsonNamingPolicy.CamelCase.ConvertName(field.ToString())} is {Excerpt(reader.ValueSpan)}, but must be "
        + field switch
        {
            Field.Key => Invariant($"text of 1 to {ObservationRules.MaxKeyLength} characters."),
            Field.Time => "an ISO 8601 date or time, such as 2025-02-10.",
            Field.Reward => "a finite number, without quotes.",
            Field.Reset => "true or false.",
            Field.Step => "a whole number, without quotes.",
            _ => "a whole number below 2147483648, without quotes.",
        };

    // Takes a name and then a whole number of up to nine digits off the front.
    private static bool Take(ref ReadOnlySpan<byte> rest, ReadOnlySpan<byte> name, out int value)
    {
        value = 0;
        if (!rest.StartsWith(name))
        {
            return false;
        }
        var end = name.Length;
        for (; end < rest.Length && end < name.Length + 9 && char.IsAsciiDigit((char)rest[end]); end++)
        {
            value = (value * 10) + (rest[end] - '0');
        }
        var valid = end == name.Length + 1 || (end > name.Length && rest[name.Length] != '0');
        rest = rest[end..];
        return valid;
    }

    // A short cut for the usual message: a bare transition, in the documented order, with no spaces and a plain key.
    private bool ReadUsual(ReadOnlySpan<byte> json, ref Observation observation)
    {
        if (
            !json.StartsWith("{\"key\":\""u8)
            || json[8..].IndexOfAnyExcept(Plain) is not (> 0 and <= ObservationRules.MaxKeyLength and var length)
        )
        {
            return false;
        }
        var rest = json[(8 + length)..];
        if (
            !(
                Take(ref rest, "\",\"step\":"u8, out var step)
                && Take(ref rest, ",\"state\":"u8, out var state)
                && Take(ref rest, ",\"action\":"u8, out var action)
                && Take(ref rest, ",\"nextState\":"u8, out var next)
                && rest is [(byte)'}']
            )
        )
        {
            return false;
        }

        Ascii.ToUtf16(json.Slice(8, length), _text, out _);
        observation = new Observation(Remembered(_text.AsSpan(0, length)), step, state, action, next);
        return true;
    }

    private string? Parse(ReadOnlySpan<byte> json, ref Observation observation)
    {
        var reader = new Utf8JsonReader(json);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw new JsonException();
        }
        var seen = Field.None;
        var key = ObservationRules.DefaultKey;
        var step = 0L;
        var reward = 0.0;
        var time = default(DateTimeOffset);
        int state = 0,
            action = 0,
            next = 0,
            onOrder = 0,
            demand = 0;
        var reset = false;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var field = FieldOf(reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan);
            reader.Read();
            if (field == Field.None || (reader.TokenType == JsonTokenType.Null && field != Field.Key))
            {
                reader.Skip();
                continue;
            }

            if ((seen & field) != 0)
            {
                return $"{JsonNamingPolicy.CamelCase.ConvertName(field.ToString())} is given twice. Keep one.";
            }
            seen |= field;
            reset |= field == Field.Reset && reader.TokenType == JsonTokenType.True;
            var valid = field switch
            {
                Field.Key => Key(ref reader, out key),
                Field.Step => Whole(ref reader, out step),
                Field.State => Units(ref reader, false, out state),
                Field.Action => Units(ref reader, false, out action),
                Field.NextState => Units(ref reader, false, out next),
                Field.OnOrder => Units(ref reader, true, out onOrder),
                Field.Demand => Units(ref reader, false, out demand),
                Field.Time => Time(ref reader, out time),
                Field.Reward => reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out reward),
                _ => reader.TokenType is JsonTokenType.True or JsonTokenType.False,
            };
            if (!valid)
            {
                return Wrong(field, ref reader);
            }
        }

        // Reading on is what finds text after the object.
        reader.Read();
        if ((seen & (Field.Step | Field.State)) != (Field.Step | Field.State))
        {
            return $"{((seen & Field.Step) == 0 ? "step" : "state")} is missing from {Excerpt(json)}. Every observation has a step and a state.";
        }
        observation = new Observation
        {
            Key = key,
            Step = step,
            State = state,
            Action = (seen & Field.Action) != 0 ? action : null,
            NextState = (seen & Field.NextState) != 0 ? next : null,
            OnOrder = (seen & Field.OnOrder) != 0 ? onOrder : null,
            Demand = (seen & Field.Demand) != 0 ? demand : null,
            Time = (seen & Field.Time) != 0 ? time : null,
            Reward = (seen & Field.Reward) != 0 ? reward : null,
            Reset = reset,
        };
        return null;
    }

    private bool Key(ref Utf8JsonReader reader, out string key)
    {
        key = "";
        if (
            reader.TokenType is not (JsonTokenType.String or JsonTokenType.Number)
            || reader.ValueSpan.Length > _text.Length
        )
        {
            return false;
        }
        var text = _text.AsSpan(
            0,
            reader.TokenType == JsonTokenType.String
                ? reader.CopyString(_text)
                : Encoding.UTF8.GetChars(reader.ValueSpan, _text)
        );
        if (text.Length is 0 or > ObservationRules.MaxKeyLength)
        {
            return false;
        }
        key = Remembered(text);
        return true;
    }

    private string Remembered(ReadOnlySpan<char> text)
    {
        if (_keys.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(text, out var key))
        {
            return key;
        }
        if (_keys.Count == MaxRememberedKeys)
        {
            _keys.Clear();
        }
        _keys.Add(key = text.ToString());
        return key;
    }
}
