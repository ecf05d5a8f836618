using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>
/// Walks a list that an order rests on, and reads its cells. All that is wrong with it is reported together.
/// </summary>
/// <param name="table">The list.</param>
/// <param name="options">The user's word.</param>
/// <param name="dates">Its columns of dates, which show their notation.</param>
/// <param name="numbers">Those of numbers, likewise.</param>
internal sealed class ListRows(
    Table table,
    StockOptions options,
    IEnumerable<Column> dates,
    IEnumerable<Column> numbers
)
{
    private const int MostProblemsShown = 10;

    /// <summary>A quantity is rounded down, but not for the error of dividing it by the unit.</summary>
    private const double Tolerance = 1e-6;

    private readonly List<string> _problems = [];
    private readonly CellParser _parser = new(
        new LogOptions { DecimalComma = options.DecimalComma, DateOrder = options.DateOrder },
        dateCells: dates.SelectMany(column => column.Cells),
        numberCells: numbers.SelectMany(column => column.Cells),
        suggestsDecimalComma: () => table.Delimiter == ';',
        describe: (_, _) => { }
    );

    /// <summary>The line of the row that was last given.</summary>
    public long Line { get; private set; }

    /// <summary>The lines that name no item, and are left out.</summary>
    public List<long> Nameless { get; } = [];

    /// <summary>Each row that names an item, under the log's key if it has one.</summary>
    /// <exception cref="LogException">At the end, if any row has been refused.</exception>
    public IEnumerable<(string Key, string[] Cells)> Items(Column[] keyColumns, KnownKeys keys)
    {
        using var cursor = table.OpenAtHeader();
        while (cursor.MoveNext())
        {
            Line = cursor.Line;
            if (cursor.Problem is { } problem)
            {
                Refuse(problem);
                continue;
            }

            var cells = cursor.ToArray();
            var written = keyColumns is []
                ? ObservationRules.DefaultKey
                : KnownKeys.Join(keyColumns.Select(column => column.CellOf(cells)));
            var known = keys.Match(written);

            // A row with only its site is a subtotal, or something that has no code.
            written =
                known is null
                && keyColumns is [_, .., var item]
                && item.CellOf(cells).Length == 0
                && !item.Name.Mentions(Term.Variant)
                    ? ""
                    : written;
            if (
                !IsNoData(cells, isKnownItem: known is not null)
                && IsItem(written, hasExtraCells: cursor.FirstFilledColumn(from: table.Header.Length) is not null)
            )
            {
                yield return (known ?? written, cells);
            }
        }

        if (_problems.Count > 0)
        {
            var more = _problems.Count - MostProblemsShown;
            var lines = _problems.Take(MostProblemsShown).Append(more > 0 ? Invariant($"And {more} more.") : "");
            throw new LogException(string.Join('\n', lines).TrimEnd());
        }
    }

    /// <summary>Whole units, which may be below 0.</summary>
    public int? Units(Column column, string[] cells, int packSize = 1)
    {
        if (Number(column, cells) is not { } quantity)
        {
            return null;
        }

        var units = Math.Floor((quantity * packSize / (options.Unit ?? 1)) + Tolerance);
        if (units > ObservationRules.MaxUnits)
        {
            Refuse(Invariant($"{column} is {quantity}, and the limit is {ObservationRules.MaxUnits} units. Check it."));
        }

        return (int)Math.Clamp(units, -ObservationRules.MaxUnits, ObservationRules.MaxUnits);
    }

    /// <summary>Null for a blank, and for a cell that is refused.</summary>
    public double? Number(Column column, string[] cells)
    {
        const double Percent = 100;
        var cell = column.CellOf(cells);
        if (NumberText.IsBlank(cell))
        {
            return null;
        }

        var isPercent = cell.EndsWith('%') && ItemSetting.Named(column.Header)?.Name == "fillRate";
        var text = isPercent ? cell[..^1].TrimEnd() : Column.WithoutCurrency(cell);
        var number = _parser.ReadNumber(text, table.Name, Line, table.Delimiter);
        if (number is null)
        {
            Refuse($"{column} is {MessageText.Quote(cell)}, but must be a number. Correct it.");
        }

        return isPercent ? number / Percent : number;
    }

    /// <inheritdoc cref="Number"/>
    public DateOnly? Date(Column? column, string[] cells)
    {
        if (column?.CellOf(cells) is not { } cell || NumberText.IsBlank(cell))
        {
            return null;
        }

        if (_parser.ReadDate(cell, table.Name, Line) is { IsDate: true } date)
        {
            return DateOnly.FromDayNumber(date.Ordinal);
        }

        Refuse($"{column} is {MessageText.Quote(cell)}, but must be a date such as 2025-03-14. Correct it.");
        return null;
    }

    /// <summary>The days that a cell names, as in "Mon, Thu" or "Mon-Fri".</summary>
    public List<DayOfWeek> Weekdays(Column? column, string[] cells)
    {
        var cell = column?.CellOf(cells) ?? "";
        if (WeekdayText.Read(NumberText.IsBlank(cell) ? "" : cell) is { } days)
        {
            return days;
        }

        Refuse(
            $"{column} is {MessageText.Quote(cell)}, but must name days of the week, as 'Monday Thursday' does. "
                + $"Correct it."
        );
        return [];
    }

    /// <summary>Only a row's first problem is kept, since others may follow from it.</summary>
    public void Refuse(string problem)
    {
        var place = Invariant($"{table.Name} line {Line}: ");
        if (_problems is not [.., var last] || !last.StartsWith(place, StringComparison.Ordinal))
        {
            _problems.Add(place + problem);
        }
    }

    private bool IsItem(string key, bool hasExtraCells)
    {
        if (hasExtraCells)
        {
            Refuse("it has more cells than the header. Put quotes around any that hold the delimiter.");
        }
        else if (key.Length == 0)
        {
            Nameless.Add(Line);
        }
        else if (key.Length > ObservationRules.MaxKeyLength)
        {
            Refuse(
                Invariant($"the item's name is longer than the limit of {ObservationRules.MaxKeyLength} characters.")
            );
        }
        else
        {
            return true;
        }

        return false;
    }

    private bool IsNoData(string[] cells, bool isKnownItem)
    {
        if (Array.Find(cells, cell => cell.Length > 0) is not { } first)
        {
            return true;
        }

        var isFooter = !isKnownItem && (TotalLabel.Matches(first) || TotalLabel.IsRuledLine(first));
        return isFooter || table.HeaderRows.Exists(header => header.SequenceEqual(cells));
    }
}
