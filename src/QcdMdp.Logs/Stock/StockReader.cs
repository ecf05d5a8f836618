using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;
using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>Reads every row of a stock list. All that is wrong with them is reported together.</summary>
internal sealed class StockReader(StockColumns columns, KnownKeys keys, StockOptions options, List<string> warnings)
{
    private const int MostProblemsShown = 10;

    /// <summary>A quantity is rounded down, but not for the error of dividing it by the unit.</summary>
    private const double Tolerance = 1e-6;

    private readonly Table _table = columns.Table;
    private readonly OrderedDictionary<string, (StockRow Row, string[] Cells, long Line)> _items = [];
    private readonly List<string> _problems = [];
    private readonly Dictionary<string, List<string>> _keysByAssumption = [];
    private readonly CellParser _parser = new(
        new LogOptions { DecimalComma = options.DecimalComma },
        dateCells: [],
        numberCells: columns.Figures.SelectMany(column => column.Cells),
        suggestsDecimalComma: () => columns.Table.Delimiter == ';',
        describe: (_, _) => { }
    );
    private long _line;

    public List<StockRow> ReadRows()
    {
        using var cursor = _table.OpenAtHeader();
        while (cursor.MoveNext())
        {
            _line = cursor.Line;
            ReadRow(cursor);
        }

        if (_problems.Count > 0)
        {
            var more = _problems.Count - MostProblemsShown;
            var lines = _problems.Take(MostProblemsShown).Append(more > 0 ? Invariant($"And {more} more.") : "");
            throw new LogException(string.Join('\n', lines).TrimEnd());
        }

        warnings.AddRange(
            _keysByAssumption.Select(entry => $"{_table.Name}: {entry.Key}: {Column.QuoteAll(entry.Value)}.")
        );
        return [.. _items.Values.Select(item => item.Row)];
    }

    private void ReadRow(RowCursor cursor)
    {
        if (cursor.Problem is { } problem)
        {
            Refuse(problem);
            return;
        }

        var cells = cursor.ToArray();
        var written = columns.Key is []
            ? ObservationRules.DefaultKey
            : KnownKeys.Join(columns.Key.Select(column => column.CellOf(cells)));
        var known = keys.Match(written);
        if (IsNoData(cells, isKnownItem: known is not null))
        {
            return;
        }

        if (cursor.FirstFilledColumn(from: _table.Header.Length) is not null)
        {
            Refuse("it has more cells than the header. Put quotes around any that hold the delimiter.");
        }
        else if (written.Length == 0)
        {
            Assume("these lines name no item, and are left out", Invariant($"{_line}"));
        }
        else if (written.Length > ObservationRules.MaxKeyLength)
        {
            Refuse(
                Invariant($"the item's name is longer than the limit of {ObservationRules.MaxKeyLength} characters.")
            );
        }
        else
        {
            AddItem(known ?? written, cells);
        }
    }

    private bool IsNoData(string[] cells, bool isKnownItem)
    {
        if (Array.Find(cells, cell => cell.Length > 0) is not { } first)
        {
            return true;
        }

        var isFooter = !isKnownItem && (TotalLabel.Matches(first) || TotalLabel.IsRuledLine(first));
        return isFooter || _table.HeaderRows.Exists(header => header.SequenceEqual(cells));
    }

    private void AddItem(string key, string[] cells)
    {
        if (Units(columns.OnHand, key, cells) is not { } onHand)
        {
            Assume($"{columns.OnHand} is blank, so there is no advice for", key);
            return;
        }

        var row = new StockRow(
            WithOrders(new StockLevel(key, onHand), cells),
            columns.Name?.CellOf(cells) is { Length: > 0 } name ? name : null,
            ReadSettings(cells)
        );
        if (!_items.TryGetValue(key, out var earlier))
        {
            _items[key] = (row, cells, _line);
        }
        else if (!earlier.Cells.SequenceEqual(cells))
        {
            Refuse(
                Invariant($"{MessageText.Quote(key)} is also on line {earlier.Line}. ")
                    + "Give each item one row, or add the column that tells them apart to --key and --stock-key."
            );
        }

        if (_items.Count > Limits.Keys)
        {
            throw Limits.TooManyKeys(_table.Name, _line);
        }
    }

    private StockLevel WithOrders(StockLevel level, string[] cells)
    {
        var total = columns.OnOrder is { } column ? Units(column, level.Key, cells) : null;
        var due = new int[columns.Due.Keys.DefaultIfEmpty().Max()];
        foreach (var (period, dueColumn) in columns.Due)
        {
            due[period - 1] = Units(dueColumn, level.Key, cells) ?? 0;
        }

        var dated = ObservationRules.Total(due);
        if (dated == 0)
        {
            var isGiven = columns.OnOrder is not null || columns.Due.Count > 0;
            return level with { OnOrder = isGiven ? total ?? 0 : null };
        }

        if (total is not null && total != dated)
        {
            Refuse(
                Invariant(
                    $"{columns.OnOrder} is {total}, but the units due come to {dated}. Correct one, or leave it blank."
                )
            );
        }

        return level with
        {
            Due = due,
        };
    }

    private Dictionary<ItemSetting, double> ReadSettings(string[] cells)
    {
        var values = new Dictionary<ItemSetting, double>();
        foreach (var (setting, column) in columns.Settings)
        {
            if (Number(column, cells) is not { } value)
            {
                continue;
            }

            values[setting] = value;
            if (!setting.Accepts(value))
            {
                Refuse($"{column} is {MessageText.Quote(column.CellOf(cells))}, but must be a whole number, or blank.");
            }
        }

        return values;
    }

    private int? Units(Column column, string key, string[] cells)
    {
        if (Number(column, cells) is not { } quantity)
        {
            return null;
        }

        var units = Math.Floor((quantity / (options.Unit ?? 1)) + Tolerance);
        if (units > ObservationRules.MaxUnits)
        {
            Refuse(Invariant($"{column} is {quantity}, and the limit is {ObservationRules.MaxUnits} units. Check it."));
        }

        if (units < 0)
        {
            Assume($"{column} is negative, and is taken as 0, for", key);
        }

        return (int)Math.Clamp(units, 0, ObservationRules.MaxUnits);
    }

    // Null for a blank, and for a cell that is refused.
    private double? Number(Column column, string[] cells)
    {
        const double Percent = 100;
        var cell = column.CellOf(cells);
        if (NumberText.IsBlank(cell))
        {
            return null;
        }

        var isPercent = cell.EndsWith('%') && ItemSetting.Named(column.Header)?.Name == "fillRate";
        var text = isPercent ? cell[..^1].TrimEnd() : Column.WithoutCurrency(cell);
        var number = _parser.ReadNumber(text, _table.Name, _line, _table.Delimiter);
        if (number is null)
        {
            Refuse($"{column} is {MessageText.Quote(cell)}, but must be a number. Correct it.");
        }

        return isPercent ? number / Percent : number;
    }

    private void Refuse(string problem) => _problems.Add(Invariant($"{_table.Name} line {_line}: {problem}"));

    private void Assume(string assumption, string key)
    {
        _keysByAssumption.TryAdd(assumption, []);
        _keysByAssumption[assumption].Add(key);
    }
}
