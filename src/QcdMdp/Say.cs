using System.Globalization;
using System.Text.Json;

namespace QcdMdp;

/// <summary>Wording for messages, the same in every locale.</summary>
internal static class Say
{
    public static string That(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    /// <summary>Users' text made fit for one line of a log or terminal: short, with no control characters.</summary>
    public static string Plain(string? text, int limit = 60)
    {
        text ??= "";
        var shown = text.Length > limit ? text[..limit] + "…" : text;
        return shown.Any(char.IsControl) ? string.Concat(shown.Select(c => char.IsControl(c) ? '\uFFFD' : c)) : shown;
    }

    public static string Quoted(string? text) => $"'{Plain(text)}'";

    /// <summary>A choice as JSON and the command line spell it: <c>two-threshold</c>.</summary>
    public static string Name<T>(T choice) where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>The cure for an unknown name: the nearest known one, or else all of them.</summary>
    public static string Suggest(string name, IReadOnlyCollection<string> known)
    {
        var nearest = name.Length > 60 ? null : known.MinBy(k => Distance(name, k));
        return nearest is not null && Distance(name, nearest) <= Math.Max(2, nearest.Length / 3)
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: {string.Join(", ", known)}.";
    }

    private static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, b.Length + 1).ToArray();
        for (var i = 1; i <= a.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= b.Length; j++)
            {
                var replace = diagonal + (char.ToLowerInvariant(a[i - 1]) == char.ToLowerInvariant(b[j - 1]) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replace, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
