using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;
using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>Reads every row of a stock list. All that is wrong with them is reported together.</summary>
internal sealed class StockReader(StockColumns columns, KnownKeys keys, StockOptions options, List<string> warnings)
{
    /// <summary>An order that is due later is listed in this period, where it is as far from mattering.</summary>
    private const int LastPeriodDue = 999;

    private readonly Table _table = columns.Table;
    private readonly OrderedDictionary<string, List<StockRow>> _items = [];
    private readonly Dictionary<(string Key, string Labels), (string[] Cells, long Line)> _seen = [];
    private readonly HashSet<string> _uncounted = [];
    private readonly Column[] _labels = [.. columns.Labels];
    private readonly StockConditions _conditions = columns.Conditions;
    private readonly Dictionary<string, HashSet<string>> _keysByAssumption = [];
    private readonly ListRows _rows = new(
        columns.Table,
        options,
        columns.Conditions.Dates,
        columns.Figures.Append(columns.Buying.UnitCost).OfType<Column>()
    );

    public List<StockRow> ReadRows()
    {
        foreach (var (key, cells) in _rows.Items(columns.Key, keys))
        {
            AddItem(key, cells);
        }

        _rows.Nameless.ForEach(line => Assume("these lines name no item, and are left out", Invariant($"{line}")));
        var items = _items.Where(item => !_uncounted.Contains(item.Key)).ToList();
        foreach (var (key, parts) in items.Where(item => item.Value.Count > 1))
        {
            var orders = StockParts.RepeatOrders(parts) ? ", and the orders that they repeat are counted once" : "";
            Assume($"the rows of each of these are added up{orders}", key);
        }

        warnings.AddRange(
            _keysByAssumption.Select(entry => $"{_table.Name}: {entry.Key}: {Column.QuoteAll(entry.Value)}.")
        );
        return items.ConvertAll(item => StockParts.Sum(item.Value));
    }

    private void AddItem(string key, string[] cells)
    {
        if (!IsNewRow(key, cells))
        {
            return;
        }

        var stock = columns.OnHand.CellOf(cells);
        var hasEnded = _conditions.HasEnded(cells);
        if (!NumberText.IsBlank(stock) && !stock.Any(char.IsDigit))
        {
            Assume($"{columns.OnHand} is {MessageText.Quote(stock)}, so there is no advice for", key);
            _uncounted.Add(key);
            return;
        }

        var onHand = Units(columns.OnHand, key, cells);
        if (onHand is null && !hasEnded)
        {
            Assume($"{columns.OnHand} is blank, so there is no advice for", key);
            return;
        }

        var level = new StockLevel(key, onHand ?? 0) { Unavailable = Unavailable(key, onHand ?? 0, cells) };
        var name = columns.Name?.CellOf(cells) is { Length: > 0 } given ? given : null;
        var unit =
            _conditions.Unit?.CellOf(cells) is [_, ..] measure && UnitWords.Size(measure) is null ? measure : null;
        var item = columns.Buying.Read(cells, _rows, keys) with { Name = name, Unit = unit };
        _items.TryAdd(key, []);
        _items[key].Add(new StockRow(WithOrders(level, cells), item, ReadSettings(cells)) { HasEnded = hasEnded });
        if (_items.Count > Limits.Keys)
        {
            throw Limits.TooManyKeys(_table.Name, _rows.Line);
        }
    }

    // A copy is passed over. Rows that only their figures tell apart may be two counts of the same stock.
    private bool IsNewRow(string key, string[] cells)
    {
        var identity = (key, string.Join('\n', _labels.Select(column => column.CellOf(cells))));
        if (_seen.TryAdd(identity, (cells, _rows.Line)))
        {
            return true;
        }

        if (_seen[identity] is var (earlier, line) && !earlier.SequenceEqual(cells))
        {
            _rows.Refuse(
                Invariant($"{MessageText.Quote(key)} is also on line {line}. ")
                    + "Give each item one row, or add a column of bins or lots that tells them apart."
            );
        }

        return false;
    }

    private int Unavailable(string key, int onHand, string[] cells)
    {
        var parts = columns.Unavailable.Append(_conditions.Committed).OfType<Column>();
        var committed = (int)
            Math.Min(ObservationRules.MaxUnits, parts.Sum(column => (long)(Units(column, key, cells) ?? 0)));
        var hasExpired = _rows.Date(_conditions.Expires, cells) < columns.Ruler?.NextDay;
        return hasExpired ? Math.Max(onHand, committed) : committed;
    }

    private int PackSize(string key, string[] cells)
    {
        var unit = _conditions.Unit?.CellOf(cells) ?? "";
        var size = UnitWords.Size(unit);
        if (size is not null || UnitWords.IsPack(unit))
        {
            var done = size is null
                ? "which is taken to be the log's unit"
                : Invariant($"so the figures are multiplied by {size} and costs are taken to be a piece's");
            Assume($"{_conditions.Unit} is {MessageText.Quote(unit)}, {done}, for", key);
        }

        return size ?? 1;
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
        if (dated == 0 && total > 0 && _rows.Date(_conditions.DueDate, cells) is { } day)
        {
            if (day < columns.Ruler!.NextDay)
            {
                Assume($"{_conditions.DueDate} is past, so the order is taken to come next, for", level.Key);
            }

            return level with
            {
                Due = [.. new int[Math.Min(columns.Ruler.PeriodOf(day), LastPeriodDue) - 1], total.Value],
            };
        }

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

            if (columns.DaysPerUnit.TryGetValue(column, out var days))
            {
                // Both are rounded to the safe side.
                var periods = columns.Ruler!.Periods(value * days);
                value = setting.Name == "leadTime" ? Math.Ceiling(periods) : Math.Max(1, Math.Floor(periods));
            }

            // A shelf life of 0 days is a system's way of saying that there is none.
            if (days > 0 && setting.Name == "shelfLife" && _rows.Number(column, cells) == 0)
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
        var units = _rows.Units(column, cells, PackSize(key, cells));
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
