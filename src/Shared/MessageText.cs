using System.Text.Json;

namespace QcdMdp.Shared;

/// <summary>Helpers for the wording of errors, notices and logs.</summary>
internal static class MessageText
{
    /// <summary>More than any list of settings has. A list of states may have thousands.</summary>
    private const int MostNamesListed = 40;

    /// <summary>Enough of a value to recognise it, and little enough to leave room for the cure.</summary>
    private const int DefaultLimit = 60;

    /// <summary>Users' text made fit for one line of a log or terminal: short, with no control characters.</summary>
    public static string OneLine(string? text, int limit = DefaultLimit)
    {
        text ??= "";
        var shown = text.Length > limit ? text[..limit] + "…" : text;
        if (!shown.Any(char.IsControl))
        {
            return shown;
        }

        return string.Concat(shown.Select(letter => char.IsControl(letter) ? '\uFFFD' : letter));
    }

    public static string Quote(string? text) => $"'{OneLine(text)}'";

    /// <summary>A choice as JSON and the command line spell it: <c>two-threshold</c>.</summary>
    public static string KebabCase<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    /// <summary>The cure for an unknown name: the nearest known one, or else all of them.</summary>
    public static string SuggestName(string name, IReadOnlyCollection<string> known)
    {
        var nearest = name.Length > DefaultLimit ? null : known.MinBy(candidate => EditDistance(name, candidate));
        return nearest is not null && IsMisspelling(name, nearest)
            ? $"Did you mean '{nearest}'?"
            : $"Use one of: "
                + $"{string.Join(", ", known.Take(MostNamesListed))}{(known.Count > MostNamesListed ? ", …" : "")}.";
    }

    // Two slips, or one for every three letters of a long name.
    private static bool IsMisspelling(string name, string right) =>
        EditDistance(name, right) <= Math.Max(2, right.Length / 3);

    // Levenshtein's distance, whatever the letter case, keeping one row of the table at a time.
    private static int EditDistance(string first, string second)
    {
        var row = Enumerable.Range(0, second.Length + 1).ToArray();
        for (var i = 1; i <= first.Length; i++)
        {
            var diagonal = row[0];
            row[0] = i;
            for (var j = 1; j <= second.Length; j++)
            {
                var isSame = char.ToLowerInvariant(first[i - 1]) == char.ToLowerInvariant(second[j - 1]);
                var byReplacing = diagonal + (isSame ? 0 : 1);
                var byInsertingOrDeleting = Math.Min(row[j], row[j - 1]) + 1;
                diagonal = row[j];
                row[j] = Math.Min(byReplacing, byInsertingOrDeleting);
            }
        }

        return row[^1];
    }
}
