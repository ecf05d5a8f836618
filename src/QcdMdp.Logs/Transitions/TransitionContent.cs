using QcdMdp.Inventory;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Transitions;

/// <summary>A log of transitions. A first pass checks their order, so that later ones can stream them.</summary>
/// <remarks>
/// The caller may stop a pass anywhere and start another, yet each row must be counted and reported once. So the
/// summary is muted up to the furthest row that any pass has read, and observations are counted only past the most
/// that any pass has yielded.
/// </remarks>
internal sealed class TransitionContent : LogContent
{
    // Rules of thumb for progress: the first pass's share of the work. It only glances at JSON, but parses a table.
    private const double JsonCheckShare = 0.1;
    private const double TableCheckShare = 0.4;

    private readonly IReadOnlyList<LogSection> _sections;
    private readonly ReadContext _context;
    private readonly SummaryBuilder _summary;
    private readonly TransitionCounter _counter;
    private readonly double _checkShare;
    private readonly bool _isInOrder;
    private List<LocatedObservation>? _sorted;
    private RowPosition _furthestRead = RowPosition.StartOf(0);
    private RowPosition? _lastYielded;

    public TransitionContent(IReadOnlyList<LogSection> sections, ReadContext context)
    {
        if (context.Options.Period is { } period)
        {
            throw new LogException(
                $"{sections[0].Name} holds transitions, "
                    + $"which cannot be summed by --period {MessageText.KebabCase(period)}. Leave the flag out."
            );
        }

        if (context.Options.Unit is not null)
        {
            throw new LogException(
                $"{sections[0].Name} holds transitions, which --unit cannot rescale. Leave the flag out."
            );
        }

        _sections = sections;
        _context = context;
        _summary = context.Summary;
        _counter = new TransitionCounter(_summary);
        _checkShare = sections[0] is TableSection ? TableCheckShare : JsonCheckShare;
        _isInOrder = CheckOrder();
        _summary.Describe("order", _isInOrder ? "as written" : "sorted by step for each key");
    }

    public override LogLayout Layout => LogLayout.Transitions;

    public override LogSummary Summary() => _counter.Summarise();

    public override IReadOnlyList<DemandSeries> Series() =>
        TransitionSeries.Build(Observations(), _sections[0].Name, _context.Options.Drivers ?? []);

    public override IEnumerable<Observation> Observations() =>
        _isInOrder ? ReadAsWritten(countObservations: true) : ReadSorted();

    public override void Reject(string file, long line, string reason) => _summary.Reject(file, line, reason);

    public override (string File, long Line) LastRow()
    {
        if (_lastYielded is not { } position)
        {
            throw NothingToReject();
        }

        return (_sections[position.SectionIndex].Name, position.Line);
    }

    private bool CheckOrder()
    {
        var progress = new ReadProgress(_sections, _context.Options.Progress, from: 0, to: _checkShare);
        var keys = new KeyTracker();
        var rowsByKey = new Dictionary<string, long>();

        // Bad rows are reported when the caller comes to them, so this pass keeps them to itself.
        var scratchSummary = new SummaryBuilder(new LogOptions());
        foreach (var (index, section) in _sections.Index())
        {
            using var cursor = OpenCursor(section, scratchSummary, rowsByKey, progress.ForSection(index));
            if (!StepOrder.IsInOrder(cursor, keys, section.Name))
            {
                return false;
            }
        }

        if (keys.All.Count == 0)
        {
            throw scratchSummary.NoUsableRows(_sections[0].Name);
        }

        return true;
    }

    private ObservationCursor OpenCursor(
        LogSection section,
        SummaryBuilder summary,
        Dictionary<string, long> rowsByKey,
        Action<double>? progress
    )
    {
        if (section is not TableSection table)
        {
            return new JsonObservationCursor(section.File, summary, progress);
        }

        var row = new RowReader(table, _context.Parser, summary, progress);
        return new TableObservationCursor(row, table.Map, rowsByKey, _context.Options.Drivers ?? []);
    }

    // Counting is done here, and not by an iterator around this one, to spare every row a second copy and call.
    private IEnumerable<Observation> ReadAsWritten(bool countObservations)
    {
        var progress = new ReadProgress(_sections, _context.Options.Progress, from: _checkShare, to: 1);
        var rowsByKey = new Dictionary<string, long>();
        var yielded = 0L;
        for (var index = 0; index < _sections.Count; index++)
        {
            var sectionName = _sections[index].Name;
            _summary.IsMuted = RowPosition.StartOf(index).IsBefore(_furthestRead);
            using var cursor = OpenCursor(_sections[index], _summary, rowsByKey, progress.ForSection(index));
            while (cursor.TryRead(out var observation))
            {
                var position = new RowPosition(index, cursor.Line);
                _lastYielded = position;
                var wasReadBefore = _summary.IsMuted;
                if (!wasReadBefore)
                {
                    _furthestRead = position;
                }

                yielded++;
                if (countObservations && yielded > _counter.Observations)
                {
                    _counter.Count(in observation, sectionName, position.Line);
                }

                // The caller may reject the row, and that is news on any pass.
                _summary.IsMuted = false;
                yield return observation;
                _summary.IsMuted = wasReadBefore && position != _furthestRead;
            }

            if (!_summary.IsMuted)
            {
                _furthestRead = RowPosition.StartOf(index + 1);
            }

            _summary.IsMuted = false;
        }

        _context.Options.Progress?.Report(1);
    }

    private IEnumerable<Observation> ReadSorted()
    {
        _sorted ??= LoadAndSort();
        foreach (var (index, (observation, position)) in _sorted.Index())
        {
            _sections[0].File.ThrowIfCancelled();
            _lastYielded = position;
            if (index >= _counter.Observations)
            {
                _counter.Count(in observation, _sections[position.SectionIndex].Name, position.Line);
            }

            yield return observation;
        }
    }

    private List<LocatedObservation> LoadAndSort()
    {
        var rows = new List<LocatedObservation>();
        foreach (var observation in ReadAsWritten(countObservations: false))
        {
            var position = _lastYielded!.Value;
            if (rows.Count == Limits.Entries)
            {
                throw Limits.TooManyEntries(_sections[position.SectionIndex].Name, position.Line);
            }

            rows.Add(new LocatedObservation(observation, position));
        }

        StepOrder.Sort(rows);
        return rows;
    }
}
