using System.Globalization;
using System.Text.Json;

namespace QcdMdp.Logs.Profiles;

/// <summary>One JSON object of a profile. Each fault is named by its field, with the cure.</summary>
/// <param name="element">The object.</param>
/// <param name="invalid">Makes the error for a problem.</param>
/// <param name="place">What comes before a field's name in a message, such as <c>rows[0].</c></param>
internal sealed class ProfileFields(JsonElement element, Func<string, LogException> invalid, string place = "")
{
    private readonly List<string> _known = [];

    /// <summary>The version, which must be one of those that there have been.</summary>
    public int Version(int latest)
    {
        var given = Find("version")?.GetRawText();
        return int.TryParse(given, out var version) && version >= 1 && version <= latest
            ? version
            : throw invalid(
                Invariant(
                    $"version is {MessageText.OneLine(given ?? "missing")}, and this release reads versions 1 to "
                        + $"{latest}. "
                ) + "Write \"version\": 1 for a system's profile, or use a later release."
            );
    }

    public string Text(string name) => Find(name) is { } value ? AsText(name, value) : "";

    public string? OptionalText(string name) => Find(name) is { } value ? AsText(name, value) : null;

    public string[]? OptionalList(string name) => Find(name) is null ? null : List(name);

    public ProfileFields? Object(string name) =>
        Find(name) is { } value ? new(value, invalid, $"{place}{name}.") : null;

    /// <summary>A number, a time of day, or true or false. Null if it is left out.</summary>
    public T? Value<T>(string name)
        where T : struct, IParsable<T>
    {
        if (Find(name) is not { } value)
        {
            return null;
        }

        return T.TryParse(value.ToString(), CultureInfo.InvariantCulture, out var parsed)
            ? parsed
            : throw invalid(
                $"{place}{name} holds {MessageText.OneLine(value.GetRawText())}, which its flag would not take. "
                    + $"Correct it."
            );
    }

    public T? OptionalChoice<T>(string name)
        where T : struct, Enum => Find(name) is null ? null : Choice<T>(name);

    /// <summary>One value may stand without brackets.</summary>
    public string[] List(string name) => [.. Elements(name).Select(value => AsText(name, value))];

    public IEnumerable<ProfileFields> Objects(string name) =>
        Elements(name).Select((value, index) => new ProfileFields(value, invalid, Invariant($"{name}[{index}].")));

    /// <summary>The first choice if the field is left out.</summary>
    public T Choice<T>(string name)
        where T : struct, Enum
    {
        var choices = Enum.GetValues<T>().ToDictionary(MessageText.KebabCase);
        var text = Text(name);
        if (text.Length > 0 && !choices.ContainsKey(text))
        {
            throw invalid($"{place}{name} is {MessageText.Quote(text)}. {MessageText.SuggestName(text, choices.Keys)}");
        }

        return choices.GetValueOrDefault(text);
    }

    /// <summary>Refuses a field that nothing has asked for, and then one that is required and missing.</summary>
    public void Finish(params string[] required)
    {
        var given = element.EnumerateObject().Select(field => field.Name).ToList();
        if (given.Except(_known).FirstOrDefault() is { } unknown)
        {
            throw invalid(
                $"{MessageText.Quote(place + unknown)} is not a field. {MessageText.SuggestName(unknown, _known)}"
            );
        }

        if (required.FirstOrDefault(name => Elements(name).Count == 0) is { } missing)
        {
            throw invalid($"{place}{missing} is missing. Add it.");
        }
    }

    private JsonElement? Find(string name)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw invalid($"{(place.Length > 0 ? place.TrimEnd('.') : "it")} must be a JSON object.");
        }

        _known.Add(name);
        return element.TryGetProperty(name, out var value) ? value : null;
    }

    private List<JsonElement> Elements(string name) =>
        Find(name) switch
        {
            null => [],
            { ValueKind: JsonValueKind.Array } list => [.. list.EnumerateArray()],
            { } single => [single],
        };

    private string AsText(string name, JsonElement value) =>
        value.ValueKind is JsonValueKind.String or JsonValueKind.Number
            ? value.ToString()
            : throw invalid($"{place}{name} holds {MessageText.OneLine(value.GetRawText())}. Give text in quotes.");
}
