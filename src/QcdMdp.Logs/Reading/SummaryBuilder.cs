using System.Text.Json;

namespace QcdMdp.Logs.Reading;

/// <summary>Collects what goes into a <see cref="LogSummary"/>, and decides what a rejected row leads to.</summary>
internal sealed class SummaryBuilder(LogOptions options)
{
    /// <summary>The most notes, and the most rejected rows, that a summary lists.</summary>
    private const int MaxListed = 100;

    private readonly long[] _counts = new long[Enum.GetValues<Irregularity>().Length];
    private readonly OrderedDictionary<string, string> _reading = [];
    private readonly List<RejectedRow> _rejected = [];
    private readonly List<string> _notes = [];
    private long _rows;
    private long _rejectedRows;
    private long _units;

    /// <summary>True while a later pass goes over rows that have been counted and reported already.</summary>
    public bool IsMuted { get; set; }

    public long CountOf(Irregularity irregularity) => _counts[(int)irregularity];

    public void Count(Irregularity irregularity, long times = 1)
    {
        if (!IsMuted)
        {
            _counts[(int)irregularity] += times;
        }
    }

    public void CountIf(bool applies, Irregularity irregularity) => Count(irregularity, applies ? 1 : 0);

    public void CountRow()
    {
        if (!IsMuted)
        {
            _rows++;
        }
    }

    /// <summary>Takes back <see cref="CountRow"/> for a row that turns out not to be data.</summary>
    public void RecountRowAsSkipped()
    {
        if (!IsMuted)
        {
            _rows--;
        }

        Count(Irregularity.SkippedRows);
    }

    public void AddUnits(long units) => _units += units;

    /// <summary>Records how something was read. Where files differ, the first speaks for all.</summary>
    public void Describe(string name, string value) => _reading.TryAdd(name, value);

    public void Note(string note)
    {
        if (_notes.Count < MaxListed && !_notes.Contains(note))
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

        if (IsMuted)
        {
            return;
        }

        var row = new RejectedRow(file, line, reason);
        _rejectedRows++;
        if (_rejected.Count < MaxListed)
        {
            _rejected.Add(row);
        }

        options.OnRejected?.Invoke(row);
    }

    /// <summary>The error for a log that gave nothing, with the first rejected row as its likely cause.</summary>
    public LogException NoUsableRows(string file)
    {
        if (_rejected is [var first, ..])
        {
            return new LogException(Invariant($"{first.File}: no row can be used. Line {first.Line}: {first.Reason}"));
        }

        return new LogException(
            $"{file} has no rows with a quantity. Export it again, or name the column with --demand."
        );
    }

    public LogSummary Build(LogLayout layout, int items, long periods) =>
        new()
        {
            Layout = layout,
            Items = items,
            Periods = periods,
            Units = _units,
            Rows = _rows,
            RejectedRows = _rejectedRows,
            Rejected = [.. _rejected],
            Reading = new OrderedDictionary<string, string>(_reading),
            Counts = Enum.GetValues<Irregularity>().Where(kind => CountOf(kind) > 0).ToDictionary(NameOf, CountOf),
            Notes = [.. _notes],
        };

    private static string NameOf(Irregularity irregularity) =>
        JsonNamingPolicy.CamelCase.ConvertName(irregularity.ToString());
}
