using System.Text;

namespace QcdMdp.Calendars;

/// <summary>Numbers the items that a calendar names. A row holds for one such scope, or for all items.</summary>
internal sealed class CalendarScopes
{
    public const int All = 0;

    /// <summary>What joins the parts of a key, as in north/masks.</summary>
    private const char Separator = '/';

    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<string?> _names = [null];

    /// <summary>The scopes of a key that no row names.</summary>
    public static int[] OnlyAll { get; } = [All];

    /// <summary>By number, as first written.</summary>
    public IReadOnlyList<string?> Names => _names;

    /// <summary>One number for a scope and a day, to look them up by.</summary>
    public static long Place(int scope, int day) => ((long)day * (int.MaxValue - 1L)) + scope;

    public int Add(string? name)
    {
        if (name is null)
        {
            return All;
        }

        if (_numbers.TryAdd(Loosened(name), _names.Count))
        {
            _names.Add(name);
        }

        return _numbers[Loosened(name)];
    }

    /// <summary>
    /// The scopes whose rows hold for a key, from the narrowest: the key, its item, its site and all.
    /// </summary>
    public int[] Of(string key)
    {
        if (_numbers.Count == 0)
        {
            return OnlyAll;
        }

        string[] names = key.Split(Separator, count: 2) is [var site, var item] ? [key, item, site] : [key];
        return [.. names.Select(name => _numbers.GetValueOrDefault(Loosened(name))).Except(OnlyAll), All];
    }

    // A spreadsheet drops the zeros before a code, and people change a name's case.
    private static string Loosened(string key)
    {
        var composed = Ascii.IsValid(key) ? key : UnicodeForms.Compose(key);
        var parts = composed.Split(Separator, StringSplitOptions.TrimEntries);
        return string.Join(Separator, parts.Select(part => part.All(char.IsAsciiDigit) ? part.TrimStart('0') : part))
            .ToUpperInvariant();
    }
}
