using System.Text.Json;

namespace QcdMdp.Files;

/// <summary>Reads a JSON value. If it is wrong, notes a problem at its place in the file and returns null.</summary>
internal delegate T? JsonReader<T>(JsonElement element, string place, Problems problems);

/// <summary>A <see cref="JsonReader{T}"/> for each kind of value. They nest, as in <c>ListOf(Number)</c>.</summary>
internal static class JsonReaders
{
    /// <summary>Enough of a wrong value to recognise it, where it may be a whole table.</summary>
    private const int MaxShownLength = 40;

    /// <summary>Reads an object with <paramref name="read"/>, then reports the names that it did not ask for.</summary>
    public static JsonReader<T> ObjectOf<T>(Func<JsonFields, T?> read) =>
        (element, place, problems) =>
        {
            if (element.ValueKind != JsonValueKind.Object)
            {
                var subject = place.Length == 0 ? "The scenario" : place;
                return Refuse<T>(element, subject, problems, "an object in braces");
            }

            var fields = new JsonFields(element, place, problems);
            var result = read(fields);
            fields.ReportUnknownNames();
            return result;
        };

    /// <summary>Reads a list. A null entry stays null, for the caller to judge.</summary>
    public static JsonReader<T?[]> ListOf<T>(JsonReader<T> readEntry) =>
        (element, place, problems) =>
        {
            if (element.ValueKind != JsonValueKind.Array)
            {
                return Refuse<T?[]>(element, place, problems, "a list in square brackets");
            }

            var entries = new T?[element.GetArrayLength()];
            foreach (var (index, entry) in element.EnumerateArray().Index())
            {
                if (entry.ValueKind != JsonValueKind.Null)
                {
                    entries[index] = readEntry(entry, $"{place}[{index}]", problems);
                }
            }

            return entries;
        };

    /// <summary>
    /// Reads an object whose names are the user's own, such as keys. An entry that is wrong is left out.
    /// </summary>
    public static JsonReader<Dictionary<string, T>> MapOf<T>(JsonReader<T> readEntry) =>
        (element, place, problems) =>
        {
            if (element.ValueKind != JsonValueKind.Object)
            {
                return Refuse<Dictionary<string, T>>(element, place, problems, "an object in braces");
            }

            var entries = new Dictionary<string, T>();
            foreach (var property in element.EnumerateObject())
            {
                var placeOfEntry = $"{place}[{MessageText.Quote(property.Name)}]";
                if (
                    readEntry(property.Value, placeOfEntry, problems) is { } entry
                    && !entries.TryAdd(property.Name, entry)
                )
                {
                    problems.Add(placeOfEntry, $"is given twice. Keep one.");
                }
            }

            return entries;
        };

    public static double? Number(JsonElement element, string place, Problems problems)
    {
        if (element.ValueKind == JsonValueKind.Number && element.TryGetDouble(out var value) && double.IsFinite(value))
        {
            return value;
        }

        return Refuse<double?>(element, place, problems, "a finite number, without quotes");
    }

    public static int? WholeNumber(JsonElement element, string place, Problems problems)
    {
        if (Number(element, place, problems) is not { } value)
        {
            return null;
        }

        if (value == Math.Floor(value) && Math.Abs(value) <= int.MaxValue)
        {
            return (int)value;
        }

        return Refuse<int?>(element, place, problems, "a whole number below 2147483648");
    }

    public static string? Text(JsonElement element, string place, Problems problems) =>
        element.ValueKind == JsonValueKind.String
            ? element.GetString()
            : Refuse<string>(element, place, problems, "text in quotes");

    /// <summary>Text, or a number as it is written.</summary>
    public static string? TextOrNumber(JsonElement element, string place, Problems problems) =>
        element.ValueKind == JsonValueKind.Number ? element.GetRawText() : Text(element, place, problems);

    public static bool? TrueOrFalse(JsonElement element, string place, Problems problems) =>
        element.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? element.GetBoolean()
            : Refuse<bool?>(element, place, problems, "true or false");

    public static JsonReader<string> OneOf(params string[] names) =>
        (element, place, problems) =>
        {
            var text = Text(element, place, problems);
            if (text is null || names.Contains(text))
            {
                return text;
            }

            var cure = MessageText.SuggestName(text, names);
            problems.Add(place, $"is {MessageText.Quote(text)}, which is not known. {cure}");
            return null;
        };

    /// <summary>A member of an enum, spelt as in <c>two-threshold</c>.</summary>
    public static T? MemberOf<T>(JsonElement element, string place, Problems problems)
        where T : struct, Enum
    {
        var members = Enum.GetValues<T>();
        string[] names = [.. members.Select(MessageText.KebabCase)];
        var readName = OneOf(names);
        return readName(element, place, problems) is { } name ? members[Array.IndexOf(names, name)] : null;
    }

    public static JsonReader<double?> NumberFrom(double min, double max) =>
        (element, place, problems) =>
        {
            var number = Number(element, place, problems);
            problems.CheckRange(place, number, min, max);
            return number;
        };

    public static JsonReader<double[]> Numbers(double min, double max, params int[] lengths) =>
        (element, place, problems) =>
        {
            var numbers = ListOf(NumberFrom(min, max))(element, place, problems)?.OfType<double>().ToArray();
            var isList = numbers is not null;
            if (isList && !lengths.Contains(element.GetArrayLength() == numbers!.Length ? numbers.Length : 0))
            {
                problems.Add(
                    place,
                    $"must be {string.Join(" or ", lengths)} numbers, but has {numbers.Length}. Fit again."
                );
            }

            return numbers;
        };

    private static T? Refuse<T>(JsonElement element, string place, Problems problems, string wanted)
    {
        problems.Add(place, $"is {MessageText.OneLine(element.GetRawText(), MaxShownLength)}, but must be {wanted}.");
        return default;
    }
}
