using System.Text.Json;

namespace QcdMdp.Logs.Reading;

/// <summary>Collects what goes into a summary.</summary>
internal sealed class Tally(LogOptions options)
{
    private const int Listed = 100;

    private readonly long[] _counts = new long[Enum.GetValues<Rule>().Length];
    private readonly OrderedDictionary<string, string> _reading = [];
    private readonly List<RejectedRow> _rejected = [];
    private readonly List<string> _notes = [];
    private long _rejectedRows;

    /// <summary>True while a second pass goes over rows that have been counted already.</summary>
    public bool Muted { get; set; }

    public long Rows
    {
        get;
        set => field = Muted ? field : value;
    }

    public long Units { get; set; }

    public long this[Rule rule] => _counts[(int)rule];

    public void Count(Rule rule, long times = 1) => _counts[(int)rule] += Muted ? 0 : times;

    /// <summary>Records how something was read. Where files differ, the first speaks for all.</summary>
    public void Describe(string name, string value) => _reading.TryAdd(name, value);

    public void Note(string note)
    {
        if (_notes.Count < Listed && !_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    public void Reject(string file, long line, string reason)
    {
        if (options.Strict)
        {
            throw new LogException(Invariant($"{file} line {line}: {reason} Without --strict the row is left out."));
        }
        if (Muted)
        {
            return;
        }
        var row = new RejectedRow(file, line, reason);
        if (_rejectedRows++ < Listed)
        {
            _rejected.Add(row);
        }
        options.OnRejected?.Invoke(row);
    }

    public LogException NothingUsable(string file) =>
        new(
            _rejected is [var first, ..]
                ? Invariant($"{first.File}: no row can be used. Line {first.Line}: {first.Reason}")
                : $"{file} has no rows with a quantity. Export it again, or name the column with --demand."
        );

    public LogSummary Summary(LogLayout layout, int items, long periods) =>
        new()
        {
            Layout = layout,
            Items = items,
            Periods = periods,
            Units = Units,
            Rows = Rows,
            RejectedRows = _rejectedRows,
            Rejected = [.. _rejected],
            Reading = new OrderedDictionary<string, string>(_reading),
            Counts = Enum.GetValues<Rule>()
                .Where(rule => this[rule] > 0)
                .ToDictionary(rule => JsonNamingPolicy.CamelCase.ConvertName(rule.ToString()), rule => this[rule]),
            Notes = [.. _notes],
        };
}
