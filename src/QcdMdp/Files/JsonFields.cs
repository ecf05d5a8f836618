using System.Text.Json;

namespace QcdMdp.Files;

/// <summary>
/// The fields of one JSON object. Each missing, repeated or unknown name is noted as a problem, and reading carries on.
/// A name is known if it has been asked for.
/// </summary>
internal sealed class JsonFields
{
    private readonly Dictionary<string, JsonElement> _values = [];
    private readonly List<string> _knownNames = [];
    private readonly string _placePrefix;

    /// <param name="element">An object.</param>
    /// <param name="place">Where it is in the file. Empty for the outermost.</param>
    /// <param name="problems">Receives what is wrong.</param>
    public JsonFields(JsonElement element, string place, Problems problems)
    {
        _placePrefix = place.Length == 0 ? "" : place + ".";
        Problems = problems;
        foreach (var property in element.EnumerateObject())
        {
            if (!_values.TryAdd(property.Name, property.Value))
            {
                problems.Add(PlaceOf(MessageText.OneLine(property.Name)), $"is given twice. Keep one.");
            }
        }
    }

    public Problems Problems { get; }

    public string PlaceOf(string name) => _placePrefix + name;

    /// <summary>A field that is null counts as left out.</summary>
    public bool Has(string name) => _values.TryGetValue(name, out var value) && value.ValueKind != JsonValueKind.Null;

    public bool IsObject(string name) => Has(name) && _values[name].ValueKind == JsonValueKind.Object;

    /// <summary>The field's value. Null if it is left out or wrong.</summary>
    public T? Optional<T>(string name, JsonReader<T> read)
    {
        _knownNames.Add(name);
        return Has(name) ? read(_values[name], PlaceOf(name), Problems) : default;
    }

    /// <summary>The same, but leaving it out is a problem.</summary>
    public T? Required<T>(string name, JsonReader<T> read)
    {
        if (!Has(name))
        {
            Problems.Add(PlaceOf(name), $"is missing. Add it.");
        }

        return Optional(name, read);
    }

    /// <summary>Passes over the other names, where an earlier problem leaves open which are right.</summary>
    public void SkipRest() => _knownNames.AddRange(_values.Keys);

    public void ReportUnknownNames()
    {
        foreach (var name in _values.Keys.Except(_knownNames))
        {
            Problems.Add(
                PlaceOf(MessageText.OneLine(name)),
                $"is not a known setting here. {MessageText.SuggestName(name, _knownNames)}"
            );
        }
    }
}
