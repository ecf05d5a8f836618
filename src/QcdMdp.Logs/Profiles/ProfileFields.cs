using System.Text.Json;

namespace QcdMdp.Logs.Profiles;

/// <summary>One JSON object of a profile. Each fault is named by its field, with the cure.</summary>
/// <param name="element">The object.</param>
/// <param name="invalid">Makes the error for a problem.</param>
/// <param name="place">What comes before a field's name in a message, such as <c>rows[0].</c></param>
internal sealed class ProfileFields(JsonElement element, Func<string, LogException> invalid, string place = "")
{
    private readonly List<string> _known = [];

    public void RequireVersion(int version)
    {
        var given = Find("version")?.GetRawText();
        if (given != Invariant($"{version}"))
        {
            throw invalid(
                Invariant(
                    $"version is {MessageText.OneLine(given ?? "missing")}, and this release reads version {version}. "
                        + $"Write \"version\": {version}, or use a later release."
                )
            );
        }
    }

    public string Text(string name) => Find(name) is { } value ? AsText(name, value) : "";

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
