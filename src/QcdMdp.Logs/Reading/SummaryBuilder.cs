using System.Text.Json;

namespace QcdMdp.Logs.Reading;

/// <summary>Collects what goes into a <see cref="LogSummary"/>, and decides what a rejected row leads to.</summary>
internal sealed class SummaryBuilder(LogOptions options)
{
    /// <summary>The most notes, and the most rejected rows, that a summary lists.</summary>
    private const int MaxListed = 100;

    /// <summary>The first rows, and the best sellers, that a summary shows.</summary>
    public const int MaxShown = 5;

    /// <summary>The reasons for leaving rows out that fit in a message.</summary>
    private const int MaxReasonsQuoted = 8;

    private readonly long[] _counts = new long[Enum.GetValues<Irregularity>().Length];
    private readonly OrderedDictionary<string, string> _reading = [];
    private readonly List<RejectedRow> _rejected = [];
    private readonly Dictionary<string, long> _rejectedByKey = [];
    private readonly List<string> _notes = [];
    private readonly OrderedDictionary<string, long> _leftOut = [];
    private readonly List<RowReading> _firstRows = [];
    private string? _firstFile;
    private long _rows;
    private long _rejectedRows;

    /// <summary>True while a later pass goes over rows that have been counted and reported already.</summary>
    public bool IsMuted { get; set; }

    public string? System { get; set; }

    public IReadOnlyList<ColumnReading> Columns { get; set; } = [];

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

    /// <summary>Counts a row that is sound, but is not demand.</summary>
    public void LeaveOut(string file, long line, string reason)
    {
        if (IsMuted)
        {
            return;
        }

        Count(Irregularity.LeftOutRows);
        var listedAs = _leftOut.Count < MaxListed || _leftOut.ContainsKey(reason) ? reason : "other reasons";
        _leftOut[listedAs] = _leftOut.GetValueOrDefault(listedAs) + 1;
        if (file == _firstFile && CountOf(Irregularity.LeftOutRows) <= MaxShown)
        {
            ShowRow(new RowReading(line) { LeftOut = reason });
        }
    }

    /// <summary>Names the table whose first rows are shown.</summary>
    public void StartWith(string file) => _firstFile = file;

    /// <summary>Offers a row as one of the first.</summary>
    public void ShowRow(RowReading row) => _firstRows.Add(row);

    /// <summary>Records how something was read. Where files differ, the first speaks for all.</summary>
    public void Describe(string name, string value) => _reading.TryAdd(name, value);

    public void Note(string note)
    {
        if (_notes.Count < MaxListed && !_notes.Contains(note))
        {
            _notes.Add(note);
        }
    }

    public void Reject(string file, long line, string reason, string? key = null)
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
        if (key is not null && (_rejectedByKey.Count < Limits.Keys || _rejectedByKey.ContainsKey(key)))
        {
            _rejectedByKey[key] = _rejectedByKey.GetValueOrDefault(key) + 1;
        }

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

        if (_leftOut.Count > 0)
        {
            var reasons = _leftOut
                .Take(MaxReasonsQuoted)
                .Select(reason => Invariant($"{reason.Key} in {reason.Value}"));
            return new LogException(
                Invariant(
                    $"{file} holds no demand: of {_rows} rows, {string.Join(", ", reasons)}. "
                        + $"Export the sales or issues, or choose the rows that are demand with --where COLUMN=VALUE."
                )
            );
        }

        return new LogException(
            $"{file} has no rows with a quantity. Export it again, or name the column with --demand."
        );
    }

    /// <summary>What is left when most rows are rejected is no reading of the log.</summary>
    public void ThrowIfMostAreRejected()
    {
        var rows = _rows - CountOf(Irregularity.LeftOutRows);
        if (_rejectedRows > Thresholds.Rows.MaxRejectedShare * rows && _rejected is [var first, ..])
        {
            throw new LogException(
                Invariant(
                    $"{first.File}: {_rejectedRows} of {rows} rows cannot be used, so the reading is likely wrong. "
                        + $"If they are not sales, leave them out with --where. Line {first.Line}: {first.Reason}"
                )
            );
        }
    }

    /// <param name="layout">What a row stands for.</param>
    /// <param name="items">What each item sold.</param>
    /// <param name="periods">The periods from the first to the last.</param>
    public LogSummary Build(LogLayout layout, IReadOnlyCollection<ItemTotal> items, long periods) =>
        new()
        {
            Layout = layout,
            System = System,
            Items = items.Count,
            Periods = periods,
            Units = items.Sum(item => item.Units),
            Rows = _rows,
            RejectedRows = _rejectedRows,
            Rejected = [.. _rejected],
            RejectedByKey = new Dictionary<string, long>(_rejectedByKey),
            Reading = new OrderedDictionary<string, string>(_reading),
            Counts = Enum.GetValues<Irregularity>().Where(kind => CountOf(kind) > 0).ToDictionary(NameOf, CountOf),
            Columns = Columns,
            LeftOut = new OrderedDictionary<string, long>(_leftOut),
            FirstRows = [.. _firstRows.OrderBy(row => row.Line).Take(MaxShown)],
            BestSellers =
            [
                .. items
                    .OrderByDescending(item => item.Units)
                    .ThenBy(item => item.Key, StringComparer.Ordinal)
                    .Take(MaxShown),
            ],
            Notes = [.. _notes],
        };

    private static string NameOf(Irregularity irregularity) =>
        JsonNamingPolicy.CamelCase.ConvertName(irregularity.ToString());
}
