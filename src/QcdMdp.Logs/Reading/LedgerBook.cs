using QcdMdp.Inventory;

namespace QcdMdp.Logs.Reading;

/// <summary>A stock ledger as transitions, period by period.</summary>
internal sealed class LedgerBook : Book
{
    private readonly List<(Observation Observation, int Period, int Part, int Line)> _rows = [];
    private readonly List<DemandSeries> _series = [];
    private readonly List<Part> _parts;
    private readonly Timeline _timeline;
    private readonly Tally _tally;
    private readonly int _sign;
    private int _current = -1;
    private long _cells;

    public LedgerBook(Entries entries, LogOptions options, Tally tally)
    {
        _parts = entries.Parts;
        _timeline = entries.Timeline;
        _tally = tally;
        _sign = SalesBook.Sign(entries, tally);
        foreach (var (key, item) in entries.Items.OrderBy(pair => pair.Key, StringComparer.Ordinal))
        {
            Add(key, Periods(key, WithoutCopies(item), options));
        }
        if (_rows.Count == 0)
        {
            throw tally.NothingUsable(_parts[0].Name);
        }
        _rows = [.. _rows.OrderBy(row => row.Period)];
    }

    public override LogLayout Layout => LogLayout.Ledger;

    public override LogSummary Summary() => _timeline.Summary(_tally, Layout, _series.Count);

    public override IReadOnlyList<DemandSeries> Series() => _series;

    public override IEnumerable<Observation> Observations()
    {
        for (var i = 0; i < _rows.Count; i++)
        {
            _parts[0].Source.ThrowIfCancelled();
            yield return _rows[_current = i].Observation;
        }
    }

    public override void RejectLast(string reason)
    {
        if (_current < 0)
        {
            base.RejectLast(reason);
        }
        _tally.Reject(_parts[_rows[_current].Part].Name, _rows[_current].Line, reason);
    }

    private List<Entry> WithoutCopies(List<Entry> item)
    {
        var kept = item.DistinctBy(entry => (entry.At, entry.Fingerprint)).ToList();
        _tally.Count(Rule.Duplicates, item.Count - kept.Count);
        return kept;
    }

    private List<(int Period, Movement Movement, Entry Entry)> Periods(string key, List<Entry> item, LogOptions options)
    {
        var periods = new List<(int Period, Movement Movement, Entry Entry)>();
        foreach (var (i, entry) in item.Index())
        {
            var period = _timeline.IndexOf(entry.At);
            var stock = entry.Stock!;
            var shape = _parts[entry.Part].Shape!;
            var before =
                periods.Count > 0 && period - periods[^1].Period <= 1 ? periods[^1].Movement.Closing : double.NaN;
            var after =
                i + 1 < item.Count && _timeline.IndexOf(item[i + 1].At) - period <= 1
                    ? item[i + 1].Stock!.Opening
                    : double.NaN;
            var movement = Movement.Of(stock, _sign * entry.Sold, before, after);
            var again = periods.Count > 0 && periods[^1].Period == period;
            var jumps = Math.Abs(movement.Opening - before) > 0;
            var blank = new[]
            {
                (shape.Opening, stock.Opening),
                (shape.Received, stock.Received),
                (shape.Demand, entry.Sold),
                (shape.Closing, stock.Closing),
            }
                .FirstOrDefault(cell => cell.Item1 is not null && double.IsNaN(cell.Item2))
                .Item1;
            var merged = again ? periods[^1].Movement.Then(movement) : movement;
            var problem =
                movement.Closing < 0
                    ? Invariant(
                        $"The closing stock is {movement.Closing}, and stock cannot be negative. Correct the row."
                    )
                : merged.Closing + merged.Sold > ObservationRules.MaxUnits
                    ? Invariant(
                        $"The stock comes to {merged.Closing + merged.Sold}, and the limit is {ObservationRules.MaxUnits}. Check the columns."
                    )
                : again && jumps && item[i - 1].At == entry.At
                    ? Invariant(
                        $"{MessageText.Quote(key)} has this period on line {periods[^1].Entry.Line} already, with other figures. "
                    ) + "Keep one row, or add to --key what tells them apart."
                : !movement.IsComplete && blank is not null && !options.BlankIsZero
                    ? $"{blank} is blank and does not follow from the other cells. Fill it in, or add --blank-is-zero."
                : null;
            if (problem is not null)
            {
                _tally.Reject(_parts[entry.Part].Name, entry.Line, problem);
                continue;
            }

            _tally.Count(Rule.Returns, _sign * entry.Sold < 0 || stock.Received < 0 ? 1 : 0);
            _tally.Count(Rule.Adjustments, stock.Adjustment != 0 ? 1 : 0);
            _tally.Count(Rule.UnbalancedRows, movement.IsUnbalanced ? 1 : 0);
            _tally.Count(Rule.StockJumps, jumps ? 1 : 0);
            if (again)
            {
                periods[^1] = (period, merged, periods[^1].Entry);
            }
            else
            {
                periods.Add((period, movement, entry));
            }
        }

        return periods;
    }

    private void Add(string key, List<(int Period, Movement Movement, Entry Entry)> periods)
    {
        if (periods.Count == 0)
        {
            return;
        }
        var first = periods[0].Period;
        var count = periods[^1].Period - periods[0].Period + 1;
        Limits.CheckSpan(_parts[0].Name, key, count, _cells += count);
        var demand = new int?[count];
        foreach (var (period, movement, entry) in periods)
        {
            demand[period - first] = double.IsNaN(movement.Sold) ? null : (int)movement.Sold;
            if (movement.IsComplete)
            {
                _rows.Add(
                    (
                        movement.ToObservation(key, period - first + 1) with
                        {
                            Time = _timeline.Starts?[period],
                        },
                        period,
                        entry.Part,
                        entry.Line
                    )
                );
            }
            else
            {
                _tally.Count(Rule.OpenEnds);
            }
        }

        var stockOuts = periods.Count(row => row.Movement.Closing == 0);
        _tally.Count(Rule.StockOuts, stockOuts);
        _tally.Count(Rule.MissingPeriods, count - periods.Count);
        _tally.Units += demand.Sum(units => (long)(units ?? 0));
        _series.Add(
            new DemandSeries(key, demand)
            {
                Offset = first,
                Times = _timeline.Slice(first, count),
                StockOuts = stockOuts,
            }
        );
    }
}
