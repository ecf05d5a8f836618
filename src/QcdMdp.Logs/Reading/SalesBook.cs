using QcdMdp.Inventory;

namespace QcdMdp.Logs.Reading;

/// <summary>A log without stock levels: sales by period, transactions or a wide table.</summary>
internal sealed class SalesBook : Book
{
    private readonly List<DemandSeries> _series = [];
    private readonly Timeline _timeline;
    private readonly Tally _tally;
    private readonly string _file;
    private readonly bool _zeros;
    private long _cells;

    public SalesBook(Entries entries, LogOptions options, Tally tally)
    {
        _timeline = entries.Timeline;
        _tally = tally;
        _file = entries.Parts[0].Name;
        Layout =
            entries.Parts.Any(part => part.Layout == LogLayout.Transactions)
            || (options.Layout is null && entries.Parts[0].Layout == LogLayout.Sales && Repeats(entries))
                ? LogLayout.Transactions
                : entries.Parts[0].Layout;
        if (Layout == LogLayout.Transactions && entries.Parts.All(part => part.Layout == LogLayout.Sales))
        {
            tally.Note(
                "Items have several rows in a period, which are added up as single sales. If another column tells them apart, add it to --key."
            );
        }
        _zeros = Layout == LogLayout.Transactions || options.BlankIsZero;
        var sign = Sign(entries, tally);
        foreach (var (key, item) in entries.Items)
        {
            Add(key, item, sign);
        }
        if (_series.Count == 0)
        {
            throw tally.NothingUsable(_file);
        }
        if (
            Layout == LogLayout.Sales
            && !_zeros
            && tally[Rule.MissingPeriods] > 0
            && !_series.Any(series => series.Demand.Contains(0))
        )
        {
            tally.Note(
                "Some periods have no row and none has a zero. They are read as unknown; if they sold nothing, add --blank-is-zero."
            );
        }
    }

    public override LogLayout Layout { get; }

    /// <summary>-1 where a log writes everything that leaves as negative.</summary>
    public static int Sign(Entries entries, Tally tally)
    {
        var sold = entries.Items.Values.SelectMany(item => item).Select(entry => entry.Sold);
        if (
            sold.Count(units => units < 0) is var negative
            && (negative < 3 || negative <= sold.Count(units => units > 0))
        )
        {
            return 1;
        }
        tally.Note(
            "Most quantities are negative, so those are read as sales. Any positive ones are read as returns or deliveries, and are not demand."
        );
        return -1;
    }

    public override LogSummary Summary() => _timeline.Summary(_tally, Layout, _series.Count);

    public override IReadOnlyList<DemandSeries> Series() => _series;

    // A few second rows for an item and period are corrections. Many are single sales.
    private static bool Repeats(Entries entries)
    {
        long rows = 0,
            differing = 0,
            copies = 0,
            ones = 0,
            zeros = 0,
            span = 0;
        foreach (var item in entries.Items.Values)
        {
            var repeats = item.Zip(item.Skip(1)).Where(pair => pair.First.At == pair.Second.At).ToList();
            differing += repeats.Count(pair => pair.First.Fingerprint != pair.Second.Fingerprint);
            copies += repeats.Count(pair =>
                pair.First.Fingerprint == pair.Second.Fingerprint && pair.First.Part == pair.Second.Part
            );
            rows = rows + item.Count;
            ones = ones + item.Count(entry => entry.Sold == 1);
            zeros = zeros + item.Count(entry => entry.Sold == 0);
            span += entries.Timeline.IndexOf(item[^1].At) - entries.Timeline.IndexOf(item[0].At) + 1;
        }

        // Copies alone may be an export pasted in twice. Single sales are never zero, and are mostly ones or leave periods out.
        var few = 1 + (rows / 50);
        return differing > few
            || (differing + copies > few && zeros == 0 && (ones * 2 > rows || rows - copies - differing < 0.8 * span));
    }

    private void Add(string key, List<Entry> item, int sign)
    {
        var from = item.FindIndex(entry => !double.IsNaN(entry.Sold));
        var to = item.FindLastIndex(entry => !double.IsNaN(entry.Sold));
        if (from < 0)
        {
            _tally.Note($"{MessageText.Quote(key)} has only blanks and is left out.");
            return;
        }

        var (first, last) = _zeros
            ? (0, _timeline.Count - 1)
            : (_timeline.IndexOf(item[from].At), _timeline.IndexOf(item[to].At));
        Limits.CheckSpan(_file, key, last - first + 1, _cells += last - first + 1);
        var sums = new double?[last - first + 1];
        var present = new bool[last - first + 1];
        var copies = new HashSet<int>();
        for (var i = from; i <= to; i++)
        {
            var entry = item[i];
            var index = _timeline.IndexOf(item[i].At) - first;
            if (
                Layout != LogLayout.Transactions
                && i > from
                && item[i - 1].At == entry.At
                && item[i - 1].Seconds == entry.Seconds
            )
            {
                _tally.Count(Rule.Duplicates);
                copies.Add(item[i - 1].Fingerprint);
                if (copies.Contains(entry.Fingerprint))
                {
                    continue;
                }
            }
            else
            {
                copies.Clear();
            }

            present[index] = true;
            if (sign * entry.Sold < 0)
            {
                _tally.Count(Rule.Returns);
            }
            if (!double.IsNaN(entry.Sold))
            {
                sums[index] = (sums[index] ?? 0) + Math.Max(0, sign * entry.Sold);
            }
        }

        if (sums.Max() > ObservationRules.MaxUnits)
        {
            throw new LogException(
                Invariant(
                    $"{_file}: {MessageText.Quote(key)} sells {sums.Max()} in one period, and the limit is {ObservationRules.MaxUnits}. Check --demand."
                )
            );
        }
        if (Layout != LogLayout.Transactions)
        {
            _tally.Count(Rule.MissingPeriods, present.Count(found => !found));
        }

        // Rounding to six places first keeps the result from depending on the order of the additions.
        var demand = sums.Select(
                (sum, index) =>
                    sum is { } units ? (int)Math.Round(Math.Round(units, 6), MidpointRounding.AwayFromZero)
                    : _zeros && !present[index] ? 0
                    : (int?)null
            )
            .ToArray();
        _tally.Units += demand.Sum(units => (long)(units ?? 0));
        _series.Add(new DemandSeries(key, demand) { Offset = first, Times = _timeline.Slice(first, demand.Length) });
    }
}
