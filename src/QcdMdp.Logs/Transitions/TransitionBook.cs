using QcdMdp.Inventory;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Transitions;

/// <summary>A log of transitions. One pass checks their order, so that the next can stream them if it holds.</summary>
internal sealed class TransitionBook : Book
{
    private readonly List<Part> _parts;
    private readonly Conventions _conventions;
    private readonly LogOptions _options;
    private readonly Tally _tally;
    private readonly bool _inOrder;
    private readonly double _scanShare;
    private readonly KeyRuns _runs = new();
    private List<Placed>? _sorted;
    private int _part = -1;
    private long _line;

    // How far counting has got. A later pass goes over the same rows and must not count them again.
    private long _counted;
    private (int Part, long Line) _reached = (0, -1);
    private long _firstTicks = long.MaxValue;
    private long _lastTicks = -1;

    public TransitionBook(List<Part> parts, Conventions conventions, LogOptions options, Tally tally)
    {
        _parts = parts;
        _conventions = conventions;
        _options = options;
        _tally = tally;
        if (options.Period is { } period)
        {
            throw new LogException(
                $"{parts[0].Name} holds transitions, which cannot be summed by --period {MessageText.KebabCase(period)}. Leave the flag out."
            );
        }
        _scanShare = parts[0].Table is null ? 0.1 : 0.4;
        var meter = new Meter(parts, options.Progress, 0, _scanShare);
        var runs = new KeyRuns();
        var scratch = new Tally(new LogOptions());
        var counted = new Dictionary<string, long>();
        _inOrder = parts
            .Index()
            .All(part =>
            {
                using var cursor = Open(part.Item, scratch, counted, meter.For(part.Index));
                return StepOrder.Holds(cursor, runs, part.Item.Name);
            });
        if (runs.All.Count == 0)
        {
            throw scratch.NothingUsable(parts[0].Name);
        }
        tally.Describe("order", _inOrder ? "as written" : "sorted by step for each key");
    }

    public override LogLayout Layout => LogLayout.Transitions;

    public override LogSummary Summary() =>
        _tally.Summary(Layout, _runs.All.Count, _runs.All.Select(run => run.Periods).DefaultIfEmpty().Max()) with
        {
            First = _lastTicks < 0 ? null : DateOnly.FromDateTime(new DateTime(_firstTicks)),
            Last = _lastTicks < 0 ? null : DateOnly.FromDateTime(new DateTime(_lastTicks)),
        };

    public override IReadOnlyList<DemandSeries> Series() => TransitionSeries.Of(Observations(), _parts[0].Name);

    public override IEnumerable<Observation> Observations() => _inOrder ? Written(count: true) : Sorted();

    public override void RejectLast(string reason)
    {
        if (_part < 0)
        {
            base.RejectLast(reason);
        }
        _tally.Reject(_parts[_part].Name, _line, reason);
    }

    private Cursor Open(Part part, Tally tally, Dictionary<string, long> counted, Action<double>? progress) =>
        part.Shape is null
            ? new JsonCursor(part.Source, tally, progress)
            : new TableCursor(new RowReader(part, _conventions, tally, progress), part.Shape, counted);

    private IEnumerable<Observation> Written(bool count)
    {
        var meter = new Meter(_parts, _options.Progress, _scanShare, 1);
        var counted = new Dictionary<string, long>();
        var seen = 0L;
        for (var part = 0; part < _parts.Count; part++)
        {
            _tally.Muted = part < _reached.Part || (part == _reached.Part && _reached.Line >= 0);
            using var cursor = Open(_parts[part], _tally, counted, meter.For(part));
            while (cursor.Next(out var observation))
            {
                _part = part;
                _line = cursor.Line;
                var again = _tally.Muted;
                if (!again)
                {
                    _reached = (part, _line);
                }
                if (count && ++seen > _counted)
                {
                    Count(in observation);
                }
                _tally.Muted = false;
                yield return observation;
                _tally.Muted = again && (part, _line) != _reached;
            }

            if (!_tally.Muted)
            {
                _reached = (part + 1, -1);
            }
            _tally.Muted = false;
        }

        _options.Progress?.Report(1);
    }

    private IEnumerable<Observation> Sorted()
    {
        if (_sorted is null)
        {
            var rows = new List<Placed>();
            foreach (var observation in Written(count: false))
            {
                rows.Add(
                    rows.Count < Limits.Entries
                        ? new Placed(observation, _part, _line)
                        : throw Limits.TooManyEntries(_parts[_part].Name, _line)
                );
            }
            StepOrder.Sort(_sorted = rows);
        }

        foreach (var (index, row) in _sorted.Index())
        {
            _parts[0].Source.ThrowIfCancelled();
            _part = row.Part;
            _line = row.Line;
            if (index >= _counted)
            {
                Count(row.Observation);
            }
            yield return row.Observation;
        }
    }

    private void Count(in Observation o)
    {
        _counted++;
        var run = _runs.Of(o.Key, _parts[_part].Name, _line);
        if (o.Action is null)
        {
            _tally.Count(o.Reset ? Rule.Resets : Rule.Requests);
            run.Last = o.Reset ? o.Step : run.Last;
            return;
        }

        if (o.Step <= run.Last)
        {
            _tally.Count(Rule.Duplicates);
            return;
        }

        var steps = run.Last < 0 ? 1 : o.Step - run.Last;
        var sold = TransitionSeries.Sold(in o);
        run.Last = o.Step;
        run.Periods = run.Periods + steps;
        _tally.Units += Math.Max(0, sold);
        _tally.Count(Rule.MissingPeriods, steps - 1);
        _tally.Count(Rule.StockOuts, o.NextState == 0 ? 1 : 0);
        _tally.Count(Rule.UnbalancedRows, sold < 0 ? 1 : 0);
        if (o.Time is { } time)
        {
            _firstTicks = Math.Min(_firstTicks, time.Ticks);
            _lastTicks = Math.Max(_lastTicks, time.Ticks);
        }
    }
}
