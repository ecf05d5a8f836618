using System.Runtime.InteropServices;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Entries;

/// <summary>Gathers entries by key as they are read, and then puts them in order of time.</summary>
internal sealed class EntryCollector(IReadOnlyList<TableSection> sections, ReadContext context, ReadProgress progress)
{
    private readonly SummaryBuilder _summary = context.Summary;
    private readonly List<(string ByCode, string ByName)> _aliases = [];
    private readonly EntryLists _lists = new(
        () => progress.ShareRead,
        entry => Limits.TooManyKeys(sections[entry.SectionIndex].Name, entry.Line)
    );
    private readonly HashSet<int> _ordinals = [];

    // Null stands for running numbers.
    private readonly HashSet<LogPeriod?> _precisions = [];
    private int _count;
    private (int, LogPeriod?)? _lastTime;

    // Empty until all rows are in.
    private OrderedDictionary<string, List<Entry>> _byKey = [];

    /// <inheritdoc cref="LogEntries.Drivers"/>
    public Dictionary<(int SectionIndex, int Line), double[]> Drivers { get; } = [];

    public bool HasSeveralSections => sections.Count > 1;

    public bool MixesDatesAndNumbers => _precisions.Count > 1 && _precisions.Contains(null);

    /// <summary>The time of a row that has none: the period after its item's last.</summary>
    public LogTime NextRunningNumber(string key)
    {
        var last = _lists.Settle().TryGetValue(key, out var entries) ? entries[^1].Ordinal : 0;
        return new LogTime(Precision: null, last + 1);
    }

    public void Add(string key, in Entry entry, LogPeriod? precision)
    {
        if (_count == Limits.Entries)
        {
            throw Limits.TooManyEntries(sections[entry.SectionIndex].Name, entry.Line);
        }

        _lists.Add(key, in entry);
        _count++;

        // Most rows have the time of the one before, which spares them two look-ups.
        if ((entry.Ordinal, precision) != _lastTime)
        {
            _ordinals.Add(entry.Ordinal);
            _precisions.Add(precision);
            _lastTime = (entry.Ordinal, precision);
        }
    }

    /// <inheritdoc cref="KeyReader.Aliases"/>
    public void AddAliases(IEnumerable<(string ByCode, string ByName)> aliases) => _aliases.AddRange(aliases);

    public LogEntries Complete()
    {
        _byKey = _lists.Settle();
        if (_byKey.Count == 0)
        {
            throw _summary.NoUsableRows(sections[0].Name);
        }

        if (sections.Count > 1)
        {
            CopiedRows.Remove(_byKey.Values, sections, _summary);
        }

        JoinNamesToCodes();
        NameItemsAfterFiles();
        if (sections[0].Layout is LogLayout.Sales or LogLayout.ItemsDown or LogLayout.ItemsAcross)
        {
            new SummedItems(_byKey, sections[0], context).RemoveOrRefuse();
        }

        NoteLookAlikeKeys();
        Parallel.ForEach(_byKey.Values, SortByTime);

        var sign = SignDetector.Detect(_byKey.Values, sections[0], context);
        var timeline = new TimelineBuilder(sections[0], _byKey.Values, context).Build(
            [.. _ordinals.Order()],
            _precisions.Min()
        );
        var log = new LogEntries(sections, new(_byKey.Where(item => item.Value.Count > 0)), timeline, sign)
        {
            Drivers = Drivers,
        };
        FirstRows.Show(log, _summary);
        return log;
    }

    private static void SortByTime(List<Entry> entries)
    {
        var rows = CollectionsMarshal.AsSpan(entries);
        var sorted = 1;
        while (sorted < rows.Length && rows[sorted - 1].Ordinal < rows[sorted].Ordinal)
        {
            sorted++;
        }

        if (sorted == rows.Length)
        {
            return;
        }

        // An export that runs newest first does so within a day too.
        var neverRises = entries.Zip(entries.Skip(1)).All(pair => pair.First.Ordinal >= pair.Second.Ordinal);
        var isNewestFirst = neverRises && entries[0].Ordinal > entries[^1].Ordinal;
        entries.Sort((left, right) => Compare(left, right, isNewestFirst));
    }

    private static int Compare(in Entry left, in Entry right, bool isNewestFirst)
    {
        if (left.Ordinal != right.Ordinal)
        {
            return left.Ordinal.CompareTo(right.Ordinal);
        }

        if (left.Seconds != right.Seconds)
        {
            return left.Seconds.CompareTo(right.Seconds);
        }

        var asWritten = (left.SectionIndex, left.Line).CompareTo((right.SectionIndex, right.Line));
        return isNewestFirst ? -asWritten : asWritten;
    }

    private static string FoldKey(string key) =>
        string.Join(KeyReader.Separator, key.Split(KeyReader.Separator).Select(UnicodeText.Fold));

    // A worksheet keeps its whole name, as in "sales.xlsx [Tea]", and a file loses its extensions.
    private static string ItemName(TableSection section)
    {
        var name = Path.GetFileName(section.Name);
        return name.EndsWith(']') ? name : name.Split('.')[0];
    }

    // An item that was given its code only later is still one item, unless several codes share its name.
    private void JoinNamesToCodes()
    {
        var codes = _aliases.Select(alias => alias.ByCode).ToHashSet();
        foreach (var name in _aliases.Distinct().GroupBy(alias => alias.ByName, alias => alias.ByCode))
        {
            var isNameOfOneCode = name.Count() == 1 && !codes.Contains(name.Key);
            if (
                isNameOfOneCode
                && _byKey.TryGetValue(name.First(), out var coded)
                && _byKey.Remove(name.Key, out var named)
            )
            {
                coded.AddRange(named);
            }
        }
    }

    // Files with no key column are one item if they follow each other, and an item each if they cover the same time.
    private void NameItemsAfterFiles()
    {
        var areUnkeyedFiles = sections.Count > 1 && sections.All(section => section.Map.Key.Count == 0);
        if (!areUnkeyedFiles || !_byKey.TryGetValue(ObservationRules.DefaultKey, out var entries))
        {
            return;
        }

        var files = entries.GroupBy(entry => entry.SectionIndex).ToList();
        var names = files.ConvertAll(file => ItemName(sections[file.Key]));
        var periodsOfAllFiles = files.Sum(file => file.DistinctBy(entry => entry.Ordinal).Count());
        var coverSameTime = periodsOfAllFiles >= Thresholds.Sales.MinFilesPerPeriod * _ordinals.Count;
        if (!coverSameTime || names.Distinct().Count() < names.Count)
        {
            return;
        }

        _byKey.Clear();
        foreach (var (file, name) in files.Zip(names))
        {
            _byKey[name] = [.. file];
        }

        _summary.Note(
            "The files have no key column and cover the same periods, so each is an item, named after its file."
        );
    }

    private void NoteLookAlikeKeys()
    {
        var alike = _byKey.Keys.GroupBy(FoldKey).FirstOrDefault(keys => keys.Count() > 1)?.ToList();
        if (alike is not null)
        {
            _summary.Note(
                $"{MessageText.Quote(alike[0])} and {MessageText.Quote(alike[1])} "
                    + "differ only in case, accents or punctuation, and are read as two items."
            );
        }
    }
}
