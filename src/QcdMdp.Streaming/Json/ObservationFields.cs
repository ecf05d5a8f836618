using System.Text.Json;

namespace QcdMdp.Streaming.Json;

/// <summary>The names of an observation's fields in JSON, and what each must hold.</summary>
internal static class ObservationFields
{
    /// <summary>No spelling of a field's name is longer.</summary>
    private const int LongestName = 16;

    public static ObservationField Named(ReadOnlySpan<byte> name) =>
        name.Length switch
        {
            3 when name.SequenceEqual("key"u8) => ObservationField.Key,
            4 when name.SequenceEqual("step"u8) => ObservationField.Step,
            5 when name.SequenceEqual("state"u8) => ObservationField.State,
            6 when name.SequenceEqual("action"u8) => ObservationField.Action,
            9 when name.SequenceEqual("nextState"u8) => ObservationField.NextState,
            4 when name.SequenceEqual("time"u8) => ObservationField.Time,
            6 when name.SequenceEqual("reward"u8) => ObservationField.Reward,
            7 when name.SequenceEqual("onOrder"u8) => ObservationField.OnOrder,
            6 when name.SequenceEqual("demand"u8) => ObservationField.Demand,
            5 when name.SequenceEqual("reset"u8) => ObservationField.Reset,
            2 when name.SequenceEqual("id"u8) => ObservationField.Id,
            5 when name.SequenceEqual("waste"u8) => ObservationField.Waste,
            6 when name.SequenceEqual("closed"u8) => ObservationField.Closed,
            7 when name.SequenceEqual("inStock"u8) => ObservationField.InStock,
            3 when name.SequenceEqual("due"u8) => ObservationField.Due,
            _ => NamedLoosely(name),
        };

    public static string NameOf(ObservationField field) => JsonNamingPolicy.CamelCase.ConvertName(field.ToString());

    /// <summary>The end of a sentence that begins "it must be".</summary>
    public static string Expectation(ObservationField field) =>
        field switch
        {
            ObservationField.Key => Invariant($"text of 1 to {ObservationRules.MaxKeyLength} characters."),
            ObservationField.Time => "an ISO 8601 date or time, such as 2025-02-10.",
            ObservationField.Reward => "a finite number, without quotes.",
            ObservationField.Reset or ObservationField.Retire or ObservationField.Closed => "true or false.",
            ObservationField.LateSales or ObservationField.Allowed => "a list of whole numbers, such as [0,3].",
            ObservationField.Step => "a whole number, without quotes.",
            _ => "a whole number below 2147483648, without quotes.",
        };

    // NextState and next_state mean nextState. Ignoring them as unknown would turn a transition into a request.
    private static ObservationField NamedLoosely(ReadOnlySpan<byte> name)
    {
        if (name.Length > LongestName)
        {
            return ObservationField.None;
        }

        Span<char> letters = stackalloc char[LongestName];
        var count = 0;
        foreach (char character in name)
        {
            if (char.IsAsciiLetter(character))
            {
                letters[count++] = character;
            }
            else if (character is not ('_' or '-' or ' '))
            {
                return ObservationField.None;
            }
        }

        var isKnown = Enum.TryParse<ObservationField>(letters[..count], ignoreCase: true, out var field);

        // A database's _id or an ID column is not ours to echo.
        return isKnown && field != ObservationField.Id ? field : ObservationField.None;
    }
}
