using System.Text.Json;

namespace QcdMdp.Files;

/// <summary>Reads one JSON object, noting each missing, mistyped, repeated or unknown name as a problem and carrying on.</summary>
internal sealed class JsonFields
{
    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly List<string> _known = [];
    private readonly string _prefix;
    private readonly Problems _problems;

    private JsonFields(string place, Problems problems)
    {
        _prefix = place.Length == 0 ? "" : place + ".";
        _problems = problems;
    }

    public delegate T? Reader<T>(JsonElement element, string place, Problems problems);

    public Problems Problems => _problems;

    /// <summary>Reads an object with <paramref name="read"/>, then reports the names that it did not ask for.</summary>
    public static Reader<T> Object<T>(Func<JsonFields, T?> read) =>
        (element, place, problems) =>
        {
            if (element.ValueKind != JsonValueKind.Object)
            {
                return Wrong<T>(element, place.Length == 0 ? "The scenario" : place, problems, "an object in braces");
            }
            var fields = new JsonFields(place, problems);
            foreach (var property in element.EnumerateObject())
            {
                if (!fields._values.TryAdd(property.Name, property.Value))
                {
                    problems.Add(fields.Place(MessageText.OneLine(property.Name)), $"is given twice. Keep one.");
                }
            }

            var result = read(fields);
            foreach (var name in fields._values.Keys.Except(fields._known))
            {
                problems.Add(
                    fields.Place(MessageText.OneLine(name)),
                    $"is not a known setting here. {MessageText.SuggestName(name, fields._known)}"
                );
            }
            return result;
        };

    public static Reader<T?[]> List<T>(Reader<T> item) =>
        (element, place, problems) =>
            element.ValueKind == JsonValueKind.Array
                ?
                [
                    .. element
                        .EnumerateArray()
                        .Select(
                            (value, index) =>
                                value.ValueKind == JsonValueKind.Null
                                    ? default
                                    : item(value, $"{place}[{index}]", problems)
                        ),
                ]
                : Wrong<T?[]>(element, place, problems, "a list in square brackets");

    public static double? Number(JsonElement element, string place, Problems problems) =>
        element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var value) && double.IsFinite(value)
            ? value
            : Wrong<double?>(element, place, problems, "a finite number, without quotes");

    public static int? Whole(JsonElement element, string place, Problems problems) =>
        Number(element, place, problems) switch
        {
            null => null,
            { } value when value == Math.Floor(value) && Math.Abs(value) <= int.MaxValue => (int)value,
            _ => Wrong<int?>(element, place, problems, "a whole number below 2147483648"),
        };

    public static string? Text(JsonElement element, string place, Problems problems) =>
        element.ValueKind == JsonValueKind.String
            ? element.GetString()
            : Wrong<string>(element, place, problems, "text in quotes");

    public static bool? Flag(JsonElement element, string place, Problems problems) =>
        element.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? element.GetBoolean()
            : Wrong<bool?>(element, place, problems, "true or false");

    public static Reader<string> OneOf(params string[] names) =>
        (element, place, problems) =>
        {
            var text = Text(element, place, problems);
            if (text is null || names.Contains(text))
            {
                return text;
            }
            problems.Add(
                place,
                $"is {MessageText.Quote(text)}, which is not known. {MessageText.SuggestName(text, names)}"
            );
            return null;
        };

    public static T? Choice<T>(JsonElement element, string place, Problems problems)
        where T : struct, Enum =>
        OneOf([.. Enum.GetValues<T>().Select(MessageText.KebabCase)])(element, place, problems) is { } name
            ? Enum.GetValues<T>().First(value => MessageText.KebabCase(value) == name)
            : null;

    public string Place(string name) => _prefix + name;

    public bool Has(string name) => _values.TryGetValue(name, out var value) && value.ValueKind != JsonValueKind.Null;

    public T? Optional<T>(string name, Reader<T> read)
    {
        _known.Add(name);
        return Has(name) ? read(_values[name], Place(name), _problems) : default;
    }

    public T? Required<T>(string name, Reader<T> read)
    {
        if (!Has(name))
        {
            _problems.Add(Place(name), $"is missing. Add it.");
        }
        return Optional(name, read);
    }

    /// <summary>Passes over the other names, where an earlier problem leaves open which are right.</summary>
    public void SkipRest() => _known.AddRange(_values.Keys);

    private static T? Wrong<T>(JsonElement element, string place, Problems problems, string wanted)
    {
        problems.Add(place, $"is {MessageText.OneLine(element.GetRawText(), 40)}, but must be {wanted}.");
        return default;
    }
}
