using QcdMdp.Logs.Tables;
using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>Reads every row of a stock list. All that is wrong with them is reported together.</summary>
internal sealed class StockReader(StockColumns columns, KnownKeys keys, StockOptions options, List<string> warnings)
{
    private readonly Table _table = columns.Table;
    private readonly OrderedDictionary<string, (StockRow Row, string[] Cells, long Line)> _items = [];
    private readonly Dictionary<string, List<string>> _keysByAssumption = [];
    private readonly ListRows _rows = new(columns.Table, options, dates: [], columns.Figures);

    public List<StockRow> ReadRows()
    {
        foreach (var (key, cells) in _rows.Items(columns.Key, keys))
        {
            AddItem(key, cells);
        }

        _rows.Nameless.ForEach(line => Assume("these lines name no item, and are left out", Invariant($"{line}")));
        warnings.AddRange(
            _keysByAssumption.Select(entry => $"{_table.Name}: {entry.Key}: {Column.QuoteAll(entry.Value)}.")
        );
        return [.. _items.Values.Select(item => item.Row)];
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
            _items[key] = (row, cells, _rows.Line);
        }
        else if (!earlier.Cells.SequenceEqual(cells))
        {
            _rows.Refuse(
                Invariant($"{MessageText.Quote(key)} is also on line {earlier.Line}. ")
                    + "Give each item one row, or add the column that tells them apart to --key and --stock-key."
            );
        }

        if (_items.Count > Limits.Keys)
        {
            throw Limits.TooManyKeys(_table.Name, _rows.Line);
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
            _rows.Refuse(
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
            if (_rows.Number(column, cells) is not { } value)
            {
                continue;
            }

            values[setting] = value;
            if (!setting.Accepts(value))
            {
                _rows.Refuse(
                    $"{column} is {MessageText.Quote(column.CellOf(cells))}, but must be a whole number, or blank."
                );
            }
        }

        return values;
    }

    private int? Units(Column column, string key, string[] cells)
    {
        var units = _rows.Units(column, cells);
        var isOwed = options.Backorders && column == columns.OnHand;
        if (units < 0 && !isOwed)
        {
            Assume($"{column} is negative, and is taken as 0, for", key);
            return 0;
        }

        return units;
    }

    private void Assume(string assumption, string key)
    {
        _keysByAssumption.TryAdd(assumption, []);
        _keysByAssumption[assumption].Add(key);
    }
}
