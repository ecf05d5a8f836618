using System.Text;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Columns;
using QcdMdp.Logs.Forms;

namespace QcdMdp.Logs.Reading;

/// <summary>A table's rows of data, past titles, totals and repeated headers, with their keys, times and numbers.</summary>
internal sealed class RowReader : IDisposable
{
    private readonly Table _table;
    private readonly Shape _shape;
    private readonly Conventions _conventions;
    private readonly Tally _tally;
    private readonly bool _dated;
    private readonly Dictionary<string, string>.AlternateLookup<ReadOnlySpan<char>> _keys = new Dictionary<
        string,
        string
    >().GetAlternateLookup<ReadOnlySpan<char>>();
    private readonly char[] _key = new char[ObservationRules.MaxKeyLength + 1];
    private int _totals;

    public RowReader(Part part, Conventions conventions, Tally tally, Action<double>? progress)
    {
        _table = part.Table!;
        _shape = part.Shape!;
        _conventions = conventions;
        _tally = tally;
        _dated = _shape.Time?.IsDated() == true;
        Row = _table.Open(progress);
        tally.Count(Rule.SkippedRows, _table.TitleCount);
    }

    public Rows Row { get; }

    /// <summary>The first thing found wrong with the present row.</summary>
    public string? Problem { get; set; }

    public bool Next()
    {
        while (Row.Next())
        {
            var first = Row.FirstFilled();
            Problem = Row.Problem;
            if (first < 0 && Problem is null)
            {
                continue;
            }
            if (Problem is null && (IsTotal(first) || IsHeader()))
            {
                if (IsTotal(first) && ++_totals == 2)
                {
                    _tally.Note(
                        "Rows that say only \"Total\" are skipped as totals. If that is an item, give it a longer name."
                    );
                }
                _tally.Count(Rule.SkippedRows);
                continue;
            }

            if (Row.FirstFilled(_table.Header.Length) >= 0)
            {
                Problem = Invariant(
                    $"The row has {Row.Count} cells and the header {_table.Header.Length}. Put quotes around any that hold the delimiter."
                );
            }
            _tally.Rows++;
            return true;
        }

        return false;
    }

    /// <summary>Rejects the row if anything was found wrong with it. One that is not data because it is a total is only skipped.</summary>
    public bool Accept()
    {
        if (Problem is null)
        {
            return true;
        }
        var timeless =
            _shape.Time?.All.Any(c => Row[c.Index].IsEmpty || Vocabulary.MentionsTotal(Row[c.Index].ToString()))
            == true;
        if (timeless && Row.ToArray().Any(Vocabulary.MentionsTotal))
        {
            _tally.Rows--;
            _tally.Count(Rule.SkippedRows);
        }
        else
        {
            _tally.Reject(_table.Name, Row.Line, Problem);
        }

        return false;
    }

    /// <summary>The row's key, or the default key if the table has no column for one.</summary>
    public string Key()
    {
        var length = 0;
        for (var i = 0; i < _shape.Key.Count; i++)
        {
            // A numeric code that has been through a data frame comes back as 1042.0.
            var cell = Row[_shape.Key[i].Index];
            if (cell is [.. var code, '.' or ',', '0'] && _shape.Key[i].IsWhole && NumberText.TryDigits(code, out _))
            {
                cell = code;
            }
            if (cell.IsEmpty || length + cell.Length > ObservationRules.MaxKeyLength)
            {
                Problem ??= cell.IsEmpty
                    ? $"{_shape.Key[i]} is blank, so the row belongs to no item. Fill it in, or choose another --key."
                    : Invariant(
                        $"{_shape.Key[i]} is {MessageText.Quote(cell.ToString())}, which takes the key past the limit of {ObservationRules.MaxKeyLength} characters."
                    ) + " Choose another --key.";
                return "";
            }

            cell.CopyTo(_key.AsSpan(length));
            length += cell.Length;
            _key[length++] = '/';
        }

        if (length == 0)
        {
            return ObservationRules.DefaultKey;
        }
        if (_keys.TryGetValue(_key.AsSpan(0, length - 1), out var key))
        {
            return key;
        }
        if (_keys.Dictionary.Count == Limits.Keys)
        {
            throw Limits.TooManyKeys(_table.Name, Row.Line);
        }

        // An accent is one character on Windows and two on macOS.
        var text = new string(_key, 0, length - 1);
        return _keys.Dictionary[text] = Terms.Safe(text, NormalizationForm.FormC);
    }

    public Stamp Time()
    {
        if (_shape.Time!.Read(Row, _conventions, _table.Name) is { } stamp && stamp.Grain.HasValue == _dated)
        {
            return stamp;
        }
        Problem ??=
            $"{Column.List(_shape.Time.All)} is {MessageText.Quote(string.Join(' ', _shape.Time.All.Select(c => Row[c.Index].ToString())).Trim())}, "
            + (
                _dated
                    ? "which is not a date like the others. Write it as 2024-01-31, or check --time and --date-order."
                    : "which is not the number of a period. Correct it, or check --time."
            );
        return default;
    }

    /// <summary>A cell's number. NaN if it is blank or there is no such column.</summary>
    public double Number(Column? column, double limit = ObservationRules.MaxUnits)
    {
        if (column is null || NumberText.IsBlank(Row[column.Index]))
        {
            return double.NaN;
        }
        var number = _conventions.Number(Row[column.Index], _table.Name, Row.Line, _table.Delimiter);
        if (number is { } value && Math.Abs(value) <= limit)
        {
            return value;
        }
        Wrong(column, number is null ? "a number" : Invariant($"at most {limit}"));
        return double.NaN;
    }

    public void Wrong(Column column, string expected) =>
        Problem ??=
            $"{column} is {MessageText.Quote(Row[column.Index].ToString())}, but must be {expected}. Correct the cell.";

    /// <summary>The same for two rows with the same cells.</summary>
    public int Fingerprint()
    {
        // FNV-1a, since the framework's hashes change from run to run.
        var hash = 2166136261;
        for (var column = 0; column < _table.Header.Length; column++)
        {
            foreach (var c in Row[column])
            {
                hash = (hash ^ c) * 16777619;
            }
            hash = (hash ^ 0xFFFF) * 16777619;
        }

        return (int)hash;
    }

    public void Dispose() => Row.Dispose();

    // In a column that is neither key nor time, "Total" may be a brand.
    private bool IsTotal(int first)
    {
        for (var i = 0; i < _shape.Key.Count; i++)
        {
            if (Vocabulary.IsTotal(Row[_shape.Key[i].Index]))
            {
                return true;
            }
        }

        return Vocabulary.IsTotal(Row[first]) && (_shape.Key.Count == 0 || Row[_shape.Key[^1].Index].IsEmpty);
    }

    private bool IsHeader()
    {
        for (var column = 0; column < _table.Header.Length; column++)
        {
            if (!Row[column].SequenceEqual(_table.Header[column]))
            {
                return false;
            }
        }

        return true;
    }
}
