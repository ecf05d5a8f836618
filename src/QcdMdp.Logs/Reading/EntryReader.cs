using System.Text;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Columns;

namespace QcdMdp.Logs.Reading;

/// <summary>Reads every layout but transitions into entries.</summary>
internal sealed class EntryReader(List<Part> parts, Conventions conventions, LogOptions options, Tally tally)
{
    private readonly OrderedDictionary<string, List<Entry>> _items = [];
    private readonly HashSet<int> _times = [];
    private readonly HashSet<LogPeriod?> _grains = [];
    private int _count;

    public Entries Read()
    {
        var meter = new Meter(parts, options.Progress, 0, 0.9);
        foreach (var (index, part) in parts.Index())
        {
            using var rows = new RowReader(part, conventions, tally, meter.For(index));
            if (part.Layout is LogLayout.ItemsDown or LogLayout.ItemsAcross)
            {
                ReadWide(rows, part, index);
            }
            else
            {
                ReadLong(rows, part.Shape!, index);
            }
            if (_grains.Count > 1 && _grains.Contains(null))
            {
                throw new LogException(
                    $"{part.Name} and {parts[0].Name} do not both have dates, so their periods cannot be lined up. Read them one at a time."
                );
            }
        }

        if (_items.Count == 0)
        {
            throw tally.NothingUsable(parts[0].Name);
        }
        SplitUnnamedSeries();
        if (
            _items
                .Keys.GroupBy(key => string.Join('/', key.Split('/').Select(Terms.Fold)))
                .FirstOrDefault(alike => alike.Count() > 1)
                ?.ToList()
            is [var one, var other, ..]
        )
        {
            tally.Note(
                $"{MessageText.Quote(one)} and {MessageText.Quote(other)} differ only in case, accents or punctuation, and are read as two items."
            );
        }
        foreach (var entries in _items.Values)
        {
            Sort(entries);
        }
        return new Entries(parts, _items, new Timeline(parts[0].Name, _times, _grains.Min(), options.Period, tally));
    }

    // An export that runs newest first does so within a day too.
    private static void Sort(List<Entry> entries)
    {
        var falling =
            entries[0].At > entries[^1].At && entries.Zip(entries.Skip(1)).All(pair => pair.First.At >= pair.Second.At);
        entries.Sort(
            (a, b) =>
                a.At != b.At ? a.At.CompareTo(b.At)
                : a.Seconds != b.Seconds ? a.Seconds.CompareTo(b.Seconds)
                : (a.Part, a.Line).CompareTo((b.Part, b.Line)) * (falling ? -1 : 1)
        );
    }

    // A financial year's months run on past December.
    private static Stamp MonthOf(long year, int month) =>
        new(LogPeriod.Month, new DateOnly((int)year, 1, 1).AddMonths(month - 1).DayNumber);

    private void ReadLong(RowReader rows, Shape shape, int index)
    {
        while (rows.Next())
        {
            var key = rows.Key();
            var stamp = shape.Time is null
                ? new Stamp(null, _items.TryGetValue(key, out var earlier) ? earlier[^1].At + 1 : 1)
                : rows.Time();
            var sold =
                shape.Layout == LogLayout.Transactions && shape.Demand is null ? 1 : Quantity(rows, shape.Demand);
            var stock =
                shape.Layout != LogLayout.Ledger
                    ? null
                    : new Stock(
                        Quantity(rows, shape.Opening),
                        Quantity(rows, shape.Received),
                        shape.Adjustments.Sum(column => Adjustment(rows, column)),
                        Quantity(rows, shape.Closing)
                    );
            if (rows.Accept())
            {
                Add(
                    key,
                    stamp,
                    new Entry(stamp.At, stamp.Seconds, index, (int)rows.Row.Line, rows.Fingerprint(), sold, stock)
                );
            }
        }
    }

    private void ReadWide(RowReader rows, Part part, int index)
    {
        var shape = part.Shape!;
        var down = part.Layout == LogLayout.ItemsDown;
        var periods = down ? PeriodHeaders.Read(shape.Wide, conventions, part.Name, part.Table!.HeaderLine) : [];
        if (
            !down
            && shape
                .Wide.GroupBy(c => c.Header)
                .FirstOrDefault(same => same.Count() > 1 || same.Key.Length > ObservationRules.MaxKeyLength)
                is { } odd
        )
        {
            throw new LogException(
                Invariant(
                    $"{part.Name} line {part.Table!.HeaderLine}: the item {MessageText.Quote(odd.Key)} has two columns, or too long a name. Rename it."
                )
            );
        }
        var names = shape.Wide.Select(column => Terms.Safe(column.Header, NormalizationForm.FormC)).ToArray();
        while (rows.Next())
        {
            var key = rows.Key();
            var time = down ? default : rows.Time();
            var year = shape.Year is null
                ? 0
                : Stamp.FullYear(TimeColumns.Part(rows.Row[shape.Year.Index]) is >= 0 and var given ? given : 100);
            if (shape.Year is not null && !Stamp.IsYear(year))
            {
                rows.Wrong(shape.Year, "a year");
            }
            if (!rows.Accept())
            {
                continue;
            }

            // One bad cell must not cost an item its history, or every item a period.
            var fingerprint = rows.Fingerprint();
            foreach (var (i, column) in shape.Wide.Index())
            {
                var stamp =
                    !down ? time
                    : shape.Year is null ? periods[i]
                    : MonthOf(year, periods[i].At);
                var item =
                    down ? key
                    : shape.Key.Count == 0 ? names[i]
                    : $"{key}/{names[i]}";
                Add(
                    item,
                    stamp,
                    new Entry(stamp.At, stamp.Seconds, index, (int)rows.Row.Line, fingerprint, Quantity(rows, column))
                );
            }

            if (rows.Problem is { } problem)
            {
                tally.Reject(part.Name, rows.Row.Line, problem + " The row's other cells are kept.");
            }
        }
    }

    private double Quantity(RowReader rows, Column? column)
    {
        var number = rows.Number(column);
        if (column is not null && double.IsNaN(number) && NumberText.IsBlank(rows.Row[column.Index]))
        {
            tally.Count(Rule.BlankCells, rows.Problem is null ? 1 : 0);
            return options.BlankIsZero ? 0 : number;
        }

        if (!double.IsNaN(number) && !double.IsInteger(number))
        {
            tally.Count(Rule.Fractions);
        }
        return number;
    }

    // Ledgers leave the adjustment blank when there was none. If there was one, the balance shows it.
    private static double Adjustment(RowReader rows, Column column) =>
        rows.Number(column) is var number && double.IsNaN(number) ? 0
        : column.Role == Role.Loss ? -Math.Abs(number)
        : number;

    private void Add(string key, Stamp stamp, in Entry entry)
    {
        if (++_count > Limits.Entries)
        {
            throw Limits.TooManyEntries(parts[entry.Part].Name, entry.Line);
        }
        if (!_items.TryGetValue(key, out var entries))
        {
            _items[key] = entries =
                _items.Count < Limits.Keys ? [] : throw Limits.TooManyKeys(parts[entry.Part].Name, entry.Line);
        }
        entries.Add(entry);
        if (_times.Add(stamp.At) || entries.Count == 1)
        {
            _grains.Add(stamp.Grain);
        }
    }

    // Files with no key column are one item if they follow each other in time, and an item each if they cover the same time.
    private void SplitUnnamedSeries()
    {
        if (
            parts.Count == 1
            || parts.Any(part => part.Shape!.Key.Count > 0)
            || !_items.TryGetValue(ObservationRules.DefaultKey, out var all)
        )
        {
            return;
        }
        var files = all.GroupBy(entry => entry.Part).ToList();
        var names = files
            .Select(file => Path.GetFileName(parts[file.Key].Name))
            .Select(name => name.EndsWith(']') ? name : name.Split('.')[0])
            .ToList();
        if (
            files.Sum(file => file.DistinctBy(entry => entry.At).Count()) < 1.5 * _times.Count
            || names.Distinct().Count() < names.Count
        )
        {
            return;
        }
        _items.Clear();
        foreach (var (file, name) in files.Zip(names))
        {
            _items[name] = [.. file];
        }
        tally.Note(
            "The files have no key column and cover the same periods, so each is an item, named after its file."
        );
    }
}
