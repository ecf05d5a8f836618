using System.Runtime.InteropServices;
using QcdMdp.Inventory;
using QcdMdp.Logs.Entries;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Sales;

/// <summary>A log without stock levels, summed by period: sales, transactions or a wide table.</summary>
internal sealed class SalesContent : LogContent
{
    private readonly List<DemandSeries> _series = [];

    // Room for one item's rows at a time.
    private readonly List<Entry> _kept = [];
    private readonly Timeline _timeline;
    private readonly SummaryBuilder _summary;
    private readonly string _logName;
    private readonly bool _noRowMeansZero;
    private readonly Corrections _corrections;
    private long _totalPeriods;

    public SalesContent(LogEntries entries, ReadContext context)
    {
        _timeline = entries.Timeline;
        _summary = context.Summary;
        _logName = entries.Name;
        Layout = TransactionDetector.SettleLayout(entries, context);
        _noRowMeansZero = Layout == LogLayout.Transactions || context.Options.BlankIsZero;
        _corrections = new Corrections(entries, _summary);
        foreach (var (key, itemEntries) in entries.ByKey)
        {
            AddSeries(key, itemEntries);
        }

        if (_series.Count == 0)
        {
            throw _summary.NoUsableRows(_logName);
        }

        DriverColumn.AddAll(_series, entries, context);
        NoteIfZerosSeemLeftOut();
    }

    public override LogLayout Layout { get; }

    private List<ItemTotal> Totals => field ??= [.. _series.Select(Timeline.TotalOf)];

    public override LogSummary Summary() => _timeline.Summarise(_summary, Layout, Totals);

    public override IReadOnlyList<DemandSeries> Series() => _series;

    public override IEnumerable<Observation> Observations() =>
        throw new InvalidOperationException(
            $"A log of the layout {MessageText.KebabCase(Layout)} has no stock levels, and so no observations. "
                + "Use Series()."
        );

    public override void Reject(string file, long line, string reason) => _summary.Reject(file, line, reason);

    public override (string File, long Line) LastRow() => throw NothingToReject();

    private static bool HasQuantity(Entry entry) => !double.IsNaN(entry.Sold);

    private static bool SharePeriods(ReadOnlySpan<Entry> entries)
    {
        for (var row = 1; row < entries.Length; row++)
        {
            if (entries[row].Ordinal == entries[row - 1].Ordinal)
            {
                return true;
            }
        }

        return false;
    }

    private void AddSeries(string key, List<Entry> entries)
    {
        var firstKnown = entries.FindIndex(HasQuantity);
        var lastKnown = entries.FindLastIndex(HasQuantity);
        if (firstKnown < 0)
        {
            _summary.Note($"{MessageText.Quote(key)} has only blanks and is left out.");
            return;
        }

        var firstPeriod = _noRowMeansZero ? 0 : _timeline.IndexOf(entries[firstKnown].Ordinal);
        var lastPeriod = _noRowMeansZero ? _timeline.Count - 1 : _timeline.IndexOf(entries[lastKnown].Ordinal);
        var periodCount = lastPeriod - firstPeriod + 1;
        _totalPeriods += periodCount;
        Limits.CheckPeriods(_logName, key, periodCount, _totalPeriods);

        // Blank rows before the first quantity and after the last may lie outside the item's periods.
        var withoutBlankEnds = CollectionsMarshal.AsSpan(entries)[firstKnown..(lastKnown + 1)];
        var totals = SumByPeriod(withoutBlankEnds, firstPeriod, periodCount);
        ThrowIfPastLimit(key, totals);
        if (Layout != LogLayout.Transactions)
        {
            _summary.Count(Irregularity.MissingPeriods, totals.Count(total => !total.IsCovered));
        }

        var rounding = new CarriedRounding();
        var demand = Array.ConvertAll(totals, total => ToDemand(total, rounding));

        // The marks come from all entries, since a row with no quantity may still say "closed" or "sold out".
        var marks = new PeriodMarks(entries, _timeline, firstPeriod, periodCount);
        marks.ScaleUp(demand);
        _summary.Count(Irregularity.StockOuts, marks.StockOuts);
        _series.Add(
            new DemandSeries(key, demand)
            {
                Offset = firstPeriod,
                Times = _timeline.StartTimes(firstPeriod, periodCount),
                Closed = marks.Closed,
                InStock = marks.InStock,
                StockOuts = marks.StockOuts,
            }
        );
    }

    private PeriodTotal[] SumByPeriod(ReadOnlySpan<Entry> entries, int firstPeriod, int periodCount)
    {
        // Two single sales that look the same are still two sales.
        var counted = Layout == LogLayout.Transactions || !SharePeriods(entries) ? entries : WithoutCopies(entries);
        var totals = new PeriodTotal[periodCount];
        foreach (ref readonly var entry in entries)
        {
            totals[_timeline.IndexOf(entry.Ordinal) - firstPeriod].IsCovered = true;
        }

        foreach (var (ordinal, sold) in _corrections.Net(counted))
        {
            ref var total = ref totals[_timeline.IndexOf(ordinal) - firstPeriod];
            total.HasQuantity = true;
            total.Sold += sold;
        }

        ZeroQuietDays(totals, firstPeriod);
        return totals;
    }

    private void ZeroQuietDays(PeriodTotal[] totals, int firstPeriod)
    {
        if (_timeline.Quiet is not { } quiet)
        {
            return;
        }

        for (var period = 0; period < totals.Length; period++)
        {
            if (quiet[firstPeriod + period])
            {
                totals[period] = new PeriodTotal(Sold: 0, IsCovered: true, HasQuantity: true);
            }
        }
    }

    /// <summary>Counts every further row for the same moment as a duplicate, but drops only exact copies.</summary>
    private ReadOnlySpan<Entry> WithoutCopies(ReadOnlySpan<Entry> entries)
    {
        _kept.Clear();
        var fingerprints = new HashSet<int>();
        foreach (ref readonly var entry in entries)
        {
            if (_kept is not [.., var last] || (last.Ordinal, last.Seconds) != (entry.Ordinal, entry.Seconds))
            {
                fingerprints.Clear();
                _kept.Add(entry);
                continue;
            }

            _summary.Count(Irregularity.Duplicates);
            fingerprints.Add(last.Fingerprint);
            if (fingerprints.Add(entry.Fingerprint))
            {
                _kept.Add(entry);
            }
        }

        return CollectionsMarshal.AsSpan(_kept);
    }

    private void ThrowIfPastLimit(string key, PeriodTotal[] totals)
    {
        var most = totals.Max(total => total.Sold);
        if (most > ObservationRules.MaxUnits)
        {
            throw new LogException(
                Invariant(
                    $"{_logName}: {MessageText.Quote(key)} sells {most} in one period, "
                        + $"and the limit is {ObservationRules.MaxUnits}. Check --demand."
                )
            );
        }
    }

    private int? ToDemand(PeriodTotal total, CarriedRounding rounding)
    {
        if (total.HasQuantity)
        {
            return (int)rounding.Next(total.Sold);
        }

        return _noRowMeansZero && !total.IsCovered ? 0 : null;
    }

    private void NoteIfZerosSeemLeftOut()
    {
        var hasUnknownPeriods =
            Layout == LogLayout.Sales && !_noRowMeansZero && _summary.CountOf(Irregularity.MissingPeriods) > 0;
        if (hasUnknownPeriods && !_series.Any(series => series.Demand.Contains(0)))
        {
            _summary.Note(
                "Some periods have no row and none has a zero. "
                    + "They are read as unknown; if they sold nothing, add --blank-is-zero."
            );
        }
    }

    /// <summary>What the log says of one item in one period.</summary>
    /// <param name="Sold">The net sales.</param>
    /// <param name="IsCovered">True if the item has a row in it, or it is a quiet day on which nothing sold.</param>
    /// <param name="HasQuantity">False if it is not covered, or its rows are all blank.</param>
    private record struct PeriodTotal(double Sold, bool IsCovered, bool HasQuantity);
}
