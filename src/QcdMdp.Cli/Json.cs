using System.Text.Json;
using System.Text.Json.Serialization;

namespace QcdMdp.Cli;

/// <summary>
/// The JSON of results: camelCase names and kebab-case choices. The encoder escapes &lt;, so it is safe inside a page
/// too.
/// </summary>
internal static class Json
{
    public static JsonSerializerOptions Compact { get; } =
        new(JsonSerializerDefaults.Web)
        {
            Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) },
        };

    private static JsonSerializerOptions Indented { get; } = new(Compact) { WriteIndented = true, NewLine = "\n" };

    public static void Print<T>(T value) => Console.Out.WriteLine(JsonSerializer.Serialize(value, Indented));
}
