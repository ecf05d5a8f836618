using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Reading;

/// <summary>A table's rows of data, past titles, totals, repeated headers and rows that are not demand.</summary>
/// <remarks>
/// After <see cref="MoveNext"/>, read the key, time and numbers, and then call <see cref="Accept"/>. A bad cell does
/// not throw: it gives a stand-in value and sets <see cref="Problem"/>. A good row of a known key allocates nothing,
/// which is why the methods that see every row use indexed loops and no lambdas.
/// </remarks>
internal sealed class RowReader : IDisposable
{
    /// <summary>One row of totals is usual. From the second, "Total" may be the name of an item.</summary>
    private const int TotalsWorthANote = 2;

    private readonly Table _table;
    private readonly ColumnMap _map;
    private readonly CellParser _parser;
    private readonly SummaryBuilder _summary;
    private readonly RowCursor _row;
    private readonly KeyReader _keys;
    private readonly RowJudge[] _judges;
    private readonly bool _expectsDates;
    private int _totalRows;

    public RowReader(TableSection section, CellParser parser, SummaryBuilder summary, Action<double>? progress)
    {
        _table = section.Table;
        _map = section.Map;
        _parser = parser;
        _summary = summary;
        _keys = new KeyReader(_map, _table.Name);
        _judges = [.. _map.Rules.Select(rule => new RowJudge(rule, section))];
        _expectsDates = _map.Time?.HoldsDates() ?? false;
        _row = _table.OpenAtHeader(progress);
        if (_map.CarriedDown.Count > 0)
        {
            _row = new CarriedDownCursor(_row, Indices(_map.CarriedDown), Indices([_map.Key[^1], .. _map.StandIn]));
        }

        summary.Count(Irregularity.SkippedRows, _table.TitleCount);
    }

    public long Line => _row.Line;

    /// <summary>The first thing found wrong with the present row.</summary>
    public string? Problem { get; private set; }

    /// <summary>Whether the present row is a sale or takes one back.</summary>
    public RowEffect Effect { get; private set; }

    public bool NamesNoItem => _keys.NamesNoItem(_row);

    /// <inheritdoc cref="KeyReader.Aliases"/>
    public IReadOnlyList<(string ByCode, string ByName)> Aliases => _keys.Aliases;

    public ReadOnlySpan<char> this[Column column] => _row[column.Index];

    public bool MoveNext()
    {
        while (_row.MoveNext())
        {
            Problem = _row.Problem;
            if (Problem is null && TrySkipRow())
            {
                continue;
            }

            if (_row.FirstFilledColumn(from: _table.Header.Length) is not null)
            {
                Problem = Invariant(
                    $"The row has {_row.CellCount} cells and the header {_table.Header.Length}. "
                        + $"Put quotes around any that hold the delimiter."
                );
            }

            _summary.CountRow();
            if (Problem is not null || IsDemand())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>True if nothing is wrong with the row. Otherwise it is rejected, or skipped if it is a total.</summary>
    /// <param name="key">The item that the row is about, if it is about one.</param>
    public bool Accept(string? key = null)
    {
        if (Problem is null)
        {
            return true;
        }

        if (IsTotalWithLongerLabel())
        {
            _summary.RecountRowAsSkipped();
        }
        else
        {
            _summary.Reject(_table.Name, Line, Problem, key);
        }

        return false;
    }

    /// <summary>The row's key, or the default key if the table has no column for one.</summary>
    public string ReadKey()
    {
        var key = _keys.Read(_row, out var problem);
        ReportProblem(problem);
        return key;
    }

    public LogTime ReadTime(TimeColumns columns)
    {
        if (columns.Read(_row, _parser, _table.Name) is { } time && time.IsDate == _expectsDates)
        {
            return time;
        }

        Problem ??= DescribeBadTime(columns);
        return default;
    }

    /// <summary>A cell's number. NaN if it is blank or bad, or there is no such column.</summary>
    public double ReadNumber(Column? column, double limit = ObservationRules.MaxUnits)
    {
        if (column is null || NumberText.IsBlank(this[column]))
        {
            return double.NaN;
        }

        var number = _parser.ReadNumber(this[column], _table.Name, Line, _table.Delimiter);
        if (number is { } value && Math.Abs(value) <= limit)
        {
            return value;
        }

        ReportBadCell(column, expected: number is null ? "a number" : Invariant($"at most {limit}"));
        return double.NaN;
    }

    /// <summary>The value of each of the table's drivers. NaN where there is none, or the cell is bad.</summary>
    public double[] ReadDrivers()
    {
        var values = new double[_map.Drivers.Count];
        for (var index = 0; index < values.Length; index++)
        {
            values[index] = _map.Drivers[index] is { } column ? ReadDriver(column) : double.NaN;
        }

        return values;
    }

    public void ReportProblem(string? problem) => Problem ??= problem;

    public void ReportBadCell(Column column, string expected) =>
        Problem ??=
            $"{column} is {MessageText.Quote(this[column].ToString())}, but must be {expected}. Correct the cell.";

    /// <summary>True if the row is marked. A cell that is neither yes nor no marks nothing.</summary>
    public bool IsMarkedBy(FlagColumn? flag) => flag is not null && YesOrNo.Read(this[flag.Column]) == flag.MarkedBy;

    /// <summary>The same for two rows with the same cells.</summary>
    public int Fingerprint()
    {
        // Fowler, Noll and Vo's hash is the quickest on short cells. The framework's changes from run to run.
        const ulong Prime = 1_099_511_628_211;
        var hash = Prime;
        for (var column = 0; column < _table.Header.Length; column++)
        {
            foreach (var character in _row[column])
            {
                hash = (hash ^ character) * Prime;
            }

            hash *= Prime;
        }

        return hash.GetHashCode();
    }

    public void Dispose() => _row.Dispose();

    private static int[] Indices(IEnumerable<Column> columns) => [.. columns.Select(column => column.Index)];

    private double ReadDriver(Column column)
    {
        // A spreadsheet or a data frame that divides money by no units leaves one of these.
        var cell = this[column];
        if (NumberText.IsBlank(cell) || cell is ['#', .., '!'] or "inf" or "Infinity")
        {
            return double.NaN;
        }

        var number = YesOrNo.Read(cell) is { } isYes
            ? (isYes ? 1 : 0)
            : _parser.ReadNumber(DriverNames.WithoutSigns(cell), _table.Name, Line, _table.Delimiter);
        if (number is { } value && Math.Abs(value) <= DriverNames.MaxValue)
        {
            return value;
        }

        ReportBadCell(column, expected: "a number, or yes or no");
        return double.NaN;
    }

    private bool HasBadTime() => _map.Time is { } time && time.Read(_row, _parser, _table.Name) is null;

    private bool IsDemand()
    {
        var verdict = Verdict.Sale;
        foreach (var judge in _judges)
        {
            var next = judge.Judge(_row);
            verdict = next.Effect > verdict.Effect ? next : verdict;
        }

        if (verdict.Effect == RowEffect.Sale && _map.Amount is { } amount && IsRefundedOnlyInMoney(amount))
        {
            verdict = new Verdict(RowEffect.LeftOut, amount.Reason);
        }

        Effect = verdict.Effect;

        // A row with no time either, such as one of totals, is rejected or skipped for that.
        if (Effect == RowEffect.Unknown && !HasBadTime())
        {
            throw AskAboutRow(verdict);
        }

        if (Effect == RowEffect.LeftOut)
        {
            _summary.LeaveOut(_table.Name, Line, verdict.Reason);
        }

        return Effect != RowEffect.LeftOut;
    }

    private LogException AskAboutRow(Verdict unknown) =>
        _judges
            .First(judge => judge.Judge(_row) == unknown)
            .AskAbout(unknown.Reason, Invariant($"{_table.Name} line {Line}"), _map);

    // A negative quantity is a correction, and is netted as one.
    private bool IsRefundedOnlyInMoney(LineAmount amount) =>
        amount.IsRefund(this[amount.Column])
        && (_map.Demand is not { } demand || (!NumberText.HasMinus(this[demand]) && !this[demand].IsEmpty));

    /// <returns>True if the row is empty, a total or a repeated header.</returns>
    private bool TrySkipRow()
    {
        if (_row.FirstFilledColumn() is not { } firstFilled)
        {
            return true;
        }

        if (IsTotal(firstFilled))
        {
            CountTotal();
        }
        else if (!IsRepeatedHeader() && !TotalLabel.IsRuledLine(_row[firstFilled]))
        {
            return false;
        }

        _summary.Count(Irregularity.SkippedRows);
        return true;
    }

    private void CountTotal()
    {
        _totalRows++;
        if (_totalRows == TotalsWorthANote)
        {
            _summary.Note(
                "Rows that say only \"Total\" are skipped as totals. If that is an item, give it a longer name."
            );
        }
    }

    private bool IsTotal(int firstFilled)
    {
        for (var i = 0; i < _map.Key.Count; i++)
        {
            if (TotalLabel.Matches(this[_map.Key[i]]))
            {
                return true;
            }
        }

        if (!TotalLabel.Matches(_row[firstFilled]))
        {
            return false;
        }

        // In a row that names an item, "Total" in another column may be a brand.
        return _map.Key.Count == 0 || this[_map.Key[^1]].IsEmpty;
    }

    // A row such as "Total sales" shows itself only by failing: it has no time, and says "total" somewhere.
    private bool IsTotalWithLongerLabel()
    {
        var timeCells = _map.Time is null ? [] : CellsOf(_map.Time);
        var lacksTime = timeCells.Any(cell => cell.Length == 0 || TotalLabel.IsMentionedIn(cell));
        return lacksTime && _row.ToArray().Any(TotalLabel.IsMentionedIn);
    }

    private bool IsRepeatedHeader() =>
        RowIs(_table.HeaderRows[0]) || (_table.HeaderRows is [_, var lower] && RowIs(lower));

    private bool RowIs(string[] cells)
    {
        for (var column = 0; column < cells.Length; column++)
        {
            if (!_row[column].SequenceEqual(cells[column]))
            {
                return false;
            }
        }

        return true;
    }

    private string DescribeBadTime(TimeColumns columns)
    {
        var written = string.Join(' ', CellsOf(columns)).Trim();
        var fault = _expectsDates
            ? "is not a date like the others. Write it as 2024-01-31, or check --time and --date-order."
            : "is not the number of a period. Correct it, or check --time.";
        return $"{Column.JoinNames(columns.All)} is {MessageText.Quote(written)}, which {fault}";
    }

    private IEnumerable<string> CellsOf(TimeColumns columns) => columns.All.Select(column => this[column].ToString());
}
