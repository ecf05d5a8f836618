using System.Runtime.InteropServices;
using QcdMdp.Logs.Cells;
using static QcdMdp.Logs.Thresholds.Days;

namespace QcdMdp.Logs.Entries;

/// <summary>
/// Tells a closed day from a quiet one. A day is closed only if selling nothing is implausible at the rate of the days
/// around it. Days are counted from the log's first.
/// </summary>
internal sealed class TradingDays
{
    /// <summary>So many sales make any day busy, and counting no further keeps the memory small.</summary>
    private const int MostSalesCounted = 100;

    private readonly int _firstDay;
    private readonly Day[] _days;
    private readonly bool[] _tradesOnWeekday = new bool[CalendarFacts.DaysPerWeek];
    private readonly int _sellingItems;
    private readonly bool _hasTimesOfDay;

    public TradingDays(IReadOnlyCollection<List<Entry>> items, int firstDay, int lastDay)
    {
        _firstDay = firstDay;
        _days = new Day[lastDay - firstDay + 1];
        var timed = items.Where(item => item.Exists(entry => entry.Seconds != 0)).ToList();
        int[] midnight = timed.Count < items.Count ? [0] : [];
        var timesOfDay = timed.SelectMany(item => item).Select(entry => entry.Seconds).Union(midnight);
        _hasTimesOfDay = timesOfDay.Skip(Thresholds.Sales.MinTimeBands - 1).Any();
        var moments = new HashSet<(int Day, int Seconds)>();
        foreach (var item in items)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(item))
            {
                Add(in entry, moments);
            }

            _sellingItems += item.Any(entry => Math.Abs(entry.Sold) > 0) ? 1 : 0;
        }

        if (_days.Length < MinSpanForWeekdays)
        {
            Array.Fill(_tradesOnWeekday, true);
        }
    }

    /// <summary>
    /// True if some row says that nothing was sold. A day with no row is then missing, and not quiet.
    /// </summary>
    public bool StatesZeros { get; private set; }

    public IEnumerable<int> DaysWithoutRows => Runs(day => !day.HasRow).SelectMany(DayNumbers);

    public IEnumerable<int> DaysOfZeros => Runs(IsAllZeros).SelectMany(DayNumbers);

    /// <summary>The day numbers with no row on which the shop may well have been open.</summary>
    /// <param name="rowsAreTotals">True if a row may be many sales, so that its units say more than it does.</param>
    public IEnumerable<int> FindQuietDays(bool rowsAreTotals)
    {
        return Runs(day => !day.HasRow).Where(IsQuiet).SelectMany(DayNumbers);

        bool IsQuiet(Run gap)
        {
            var around = Around(gap, daysBefore: Neighbours, daysAfter: Neighbours);
            var rate = Math.Max(around.Average(day => day.Sales), rowsAreTotals ? RateFromUnits(around) : 0);
            var isLongGap = gap.Length > LongestQuietSpell && rate * gap.Length > SalesMissedInLongGap;
            return Math.Exp(-rate) >= ChanceOfNoRow && !isLongGap;
        }
    }

    /// <summary>The day numbers whose rows are all zero, though the log is busy.</summary>
    public IEnumerable<int> FindClosedDays()
    {
        return Runs(IsAllZeros).Where(IsClosed).SelectMany(DayNumbers);

        bool IsClosed(Run zeros)
        {
            // Where the past is enough it decides alone, so that later rows do not change how a day was read.
            var hasPast = zeros.Start >= Neighbours;
            var around = Around(zeros, daysBefore: 2 * Neighbours, daysAfter: hasPast ? 0 : Neighbours);
            around.RemoveAll(day => !day.HasRow);
            var isPause = zeros.Start > 0 && zeros.End < _days.Length && zeros.Length <= LongestClosureOfOneItem;
            return (_sellingItems > 1 || isPause)
                && around.Count >= MinNeighbours
                && Math.Exp(-RateFromUnits(around)) < ChanceOfZeros;
        }
    }

    // An empty shelf explains a zero by itself.
    private static bool IsAllZeros(Day day) => day is { CouldSell: true, Units: 0, HasBlank: false };

    /// <summary>
    /// The sales a day that give these totals, if each is of a random size. That is the negative binomial, whose chance
    /// of zero is exp(−m ln D / (D − 1)) for the mean m and the variance D m.
    /// </summary>
    private static double RateFromUnits(List<Day> days)
    {
        var mean = days.Average(day => day.Units);
        var dispersion = mean > 0 ? days.Average(day => Math.Pow(day.Units - mean, 2)) / mean : 1;
        return dispersion > 1 ? mean * Math.Log(dispersion) / (dispersion - 1) : mean;
    }

    private void Add(in Entry entry, HashSet<(int Day, int Seconds)> moments)
    {
        ref var day = ref _days[entry.Ordinal - _firstDay];
        day.HasRow = true;
        day.HasBlank |= double.IsNaN(entry.Sold);
        day.CouldSell |= !entry.Marks.HasFlag(EntryMarks.OutOfStock) && entry.Stock is not { Closing: <= 0 };
        StatesZeros |= entry.Sold == 0;
        if (!(Math.Abs(entry.Sold) > 0))
        {
            return;
        }

        day.Units += Math.Abs(entry.Sold);
        _tradesOnWeekday[CalendarFacts.Weekday(entry.Ordinal)] = true;

        // The lines of one order share their time of day, and are one sale.
        if (day.Sales < MostSalesCounted && (!_hasTimesOfDay || moments.Add((entry.Ordinal, entry.Seconds))))
        {
            day.Sales++;
        }
    }

    /// <summary>The days beside a run. A weekday that never sells says nothing of the rate on the others.</summary>
    private List<Day> Around(Run run, int daysBefore, int daysAfter)
    {
        var before = Enumerable.Range(run.Start - daysBefore, daysBefore);
        var indices = before
            .Concat(Enumerable.Range(run.End, daysAfter))
            .Where(index => index >= 0 && index < _days.Length);
        var trading = indices.Where(index => _tradesOnWeekday[CalendarFacts.Weekday(_firstDay + index)]);
        return [.. trading.Select(index => _days[index]).DefaultIfEmpty()];
    }

    private IEnumerable<Run> Runs(Func<Day, bool> belongs)
    {
        var start = 0;
        for (var index = 0; index <= _days.Length; index++)
        {
            if (index < _days.Length && belongs(_days[index]))
            {
                continue;
            }

            if (index > start)
            {
                yield return new Run(start, End: index);
            }

            start = index + 1;
        }
    }

    private IEnumerable<int> DayNumbers(Run run) => Enumerable.Range(_firstDay + run.Start, run.Length);

    private record struct Day(int Sales, double Units, bool HasRow, bool HasBlank, bool CouldSell);

    /// <summary>Days in a row, up to but not including the end.</summary>
    private readonly record struct Run(int Start, int End)
    {
        public int Length => End - Start;
    }
}
