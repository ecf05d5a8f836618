using System.Text;
using System.Text.Json;
using static QcdMdp.Streaming.Json.MessageBytes;

namespace QcdMdp.Streaming.Json;

/// <summary>
/// Parses observation messages, as the worker does. Keep one for each thread: it remembers recent keys.
/// </summary>
/// <example>
/// The problem is null if the message was good.
/// <code>
/// var json = """{"key":"sku-1","step":1,"state":0,"action":5,"nextState":3}"""u8;
/// var problem = new ObservationReader().Read(json, out var observation);
/// </code>
/// </example>
public sealed class ObservationReader
{
    private const string Example = """{"key":"a","step":1,"state":0,"action":5,"nextState":3}""";

    private readonly KeyPool _keys = new();

    /// <summary>Parses one message. It never throws on a bad one.</summary>
    /// <param name="json">One JSON object in UTF-8, of up to 65,536 bytes.</param>
    /// <param name="observation">The observation, if the message is one.</param>
    /// <returns>Why the message is not an observation, with the cure, or null if it is one.</returns>
    public string? Read(ReadOnlySpan<byte> json, out Observation observation)
    {
        observation = default;
        if (json.Length > ObservationRules.MaxMessageBytes)
        {
            return ObservationRules.TooLong(json.Length);
        }

        if (UsualMessage.TryRead(json, _keys, ref observation))
        {
            return null;
        }

        try
        {
            return Parse(WithoutByteOrderMark(json), ref observation);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return $"{Excerpt(json)} is not valid JSON. Send one object a line, such as {Example}.";
        }
    }

    private static ObservationField FieldAt(ref Utf8JsonReader reader) =>
        ObservationFields.Named(reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan);

    private string? Parse(ReadOnlySpan<byte> json, ref Observation result)
    {
        var reader = new Utf8JsonReader(json);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw new JsonException();
        }

        var observation = new Observation { Key = ObservationRules.DefaultKey };
        var seen = ObservationField.None;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var field = FieldAt(ref reader);
            reader.Read();

            // An id plays no part in the decision, so one of any other kind is passed over and never refused.
            if (field == ObservationField.Id && JsonValues.Text(ref reader) is { } id)
            {
                observation = observation with { Id = id };
            }

            var isLeftOut = reader.TokenType == JsonTokenType.Null && field != ObservationField.Key;
            if (isLeftOut || field is ObservationField.None or ObservationField.Id)
            {
                reader.Skip();
                continue;
            }

            if (seen.HasFlag(field))
            {
                return $"{ObservationFields.NameOf(field)} is given twice. Keep one.";
            }

            if (WithField(in observation, field, ref reader) is not { } extended)
            {
                return $"{ObservationFields.NameOf(field)} is {Excerpt(reader.ValueSpan)}, "
                    + $"but must be {ObservationFields.Expectation(field)}";
            }

            observation = extended;
            seen |= field;
        }

        // Reading on is what finds text after the object.
        reader.Read();
        if (!seen.HasFlag(ObservationField.Step | ObservationField.State))
        {
            var missing = seen.HasFlag(ObservationField.Step) ? "state" : "step";
            var hint = json.IndexOf("\"event\""u8) >= 0 ? " To read events, run the worker with a period." : "";
            return $"{missing} is missing from {Excerpt(json)}. Every observation has a step and a state.{hint}";
        }

        result = observation;
        return null;
    }

    private static Observation WithInStock(in Observation soFar, ref Utf8JsonReader reader)
    {
        var inStock = JsonValues.Flag(ref reader) ?? true;
        reader.Skip();
        return soFar with { InStock = inStock };
    }

    private static Observation WithOrdered(in Observation soFar, ref Utf8JsonReader reader)
    {
        var ordered = JsonValues.Units(ref reader);
        reader.Skip();
        return soFar with { Ordered = ordered };
    }

    private static Observation WithFallback(in Observation soFar, ref Utf8JsonReader reader)
    {
        var fallback = JsonValues.Units(ref reader);
        reader.Skip();
        return soFar with { Fallback = fallback };
    }

    private static Observation WithExplain(in Observation soFar, ref Utf8JsonReader reader)
    {
        var explain = JsonValues.Flag(ref reader) ?? false;
        reader.Skip();
        return soFar with { Explain = explain };
    }

    // A list of other things was meant as a limit too, so it is not passed over.
    private static Observation? WithAllowed(in Observation soFar, ref Utf8JsonReader reader)
    {
        var isList = reader.TokenType == JsonTokenType.StartArray;
        var allowed = JsonValues.ListOfUnits(ref reader);
        return isList && allowed is null ? null : soFar with { Allowed = allowed };
    }

    // Null if the value is of the wrong kind.
    private Observation? WithField(in Observation soFar, ObservationField field, ref Utf8JsonReader reader) =>
        field switch
        {
            ObservationField.Key when _keys.FromJson(ref reader) is { } key => soFar with { Key = key },
            ObservationField.Step when JsonValues.Whole(ref reader) is { } step => soFar with { Step = step },
            ObservationField.State when JsonValues.Units(ref reader) is { } state => soFar with { State = state },
            ObservationField.Action when JsonValues.Units(ref reader) is { } action => soFar with { Action = action },
            ObservationField.NextState when JsonValues.Units(ref reader) is { } next => soFar with { NextState = next },
            ObservationField.OnOrder when JsonValues.TotalUnits(ref reader) is { } due => soFar with { OnOrder = due },
            ObservationField.Demand when JsonValues.Units(ref reader) is { } demand => soFar with { Demand = demand },
            ObservationField.Time when JsonValues.Time(ref reader) is { } time => soFar with { Time = time },
            ObservationField.Reward when JsonValues.Real(ref reader) is { } reward => soFar with { Reward = reward },
            ObservationField.Reset when JsonValues.Flag(ref reader) is { } reset => soFar with { Reset = reset },
            ObservationField.Retire when JsonValues.Flag(ref reader) is { } retire => soFar with { Retire = retire },
            ObservationField.LateSales when JsonValues.ListOfUnits(ref reader) is { } late => soFar with
            {
                LateSales = late,
            },
            ObservationField.Waste when JsonValues.Units(ref reader) is { } waste => soFar with { Waste = waste },
            ObservationField.Closed when JsonValues.Flag(ref reader) is { } closed => soFar with { Closed = closed },

            // Senders also have a count of stock by this name. That is no field of ours, and is passed over.
            ObservationField.InStock => WithInStock(in soFar, ref reader),

            // Likewise a date by this name.
            ObservationField.Due => soFar with { Due = JsonValues.ListOfUnits(ref reader) },
            // And other things by these names.
            ObservationField.Ordered => WithOrdered(in soFar, ref reader),
            ObservationField.Fallback => WithFallback(in soFar, ref reader),
            ObservationField.Explain => WithExplain(in soFar, ref reader),
            ObservationField.Allowed => WithAllowed(in soFar, ref reader),
            ObservationField.Drivers => soFar with { Drivers = JsonValues.NamedNumbers(ref reader) },
            ObservationField.Ahead => soFar with { Ahead = JsonValues.ListOfNamedNumbers(ref reader) },
            _ => null,
        };
}
