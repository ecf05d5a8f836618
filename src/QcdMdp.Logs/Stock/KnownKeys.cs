using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>The keys of a log, by which a stock list's rows are matched to its items.</summary>
internal sealed class KnownKeys
{
    private readonly HashSet<string> _keys;

    // By their loose form. Null where two keys share one, so that it cannot tell them apart.
    private readonly Dictionary<string, string?> _loose = [];

    public KnownKeys(IEnumerable<string> keys)
    {
        _keys = [.. keys];
        foreach (var key in _keys)
        {
            var loose = Loosen(key);
            _loose[loose] = _loose.ContainsKey(loose) ? null : key;
        }
    }

    public IEnumerable<string> All => _keys;

    /// <summary>The key that some cells make, as a log's reader would join them.</summary>
    public static string Join(IEnumerable<string> cells)
    {
        var parts = cells.Where(cell => cell.Length > 0);
        return UnicodeText.ComposeAccents(string.Join(KeyReader.Separator, parts));
    }

    /// <summary>
    /// The log's key for one that may differ in case or in how a number is written. Null if it has none.
    /// </summary>
    public string? Match(string key) => _keys.Contains(key) ? key : _loose.GetValueOrDefault(Loosen(key));

    private static string Loosen(string key) =>
        string.Join(KeyReader.Separator, key.Split(KeyReader.Separator).Select(LoosenPart));

    // A spreadsheet drops the zeros before a code, and a data frame adds one after it.
    private static string LoosenPart(string part)
    {
        var code = part is [.. var whole, '.' or ',', '0'] ? whole : part;
        var isNumber = code.Length > 0 && code.All(char.IsAsciiDigit);
        return isNumber ? code.TrimStart('0') : part.Trim().ToUpperInvariant();
    }
}
