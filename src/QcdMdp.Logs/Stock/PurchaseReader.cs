using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;
using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>Reads every line of a list of purchases. All that is wrong with them is reported together.</summary>
/// <param name="columns">Its columns.</param>
/// <param name="keys">The log's.</param>
/// <param name="options">The user's word.</param>
/// <param name="lastDay">The log's last day.</param>
internal sealed class PurchaseReader(PurchaseColumns columns, KnownKeys keys, StockOptions options, DateOnly lastDay)
{
    private readonly List<Purchase> _lines = [];

    // The place of each line that has come in part, since a further row may be a further receipt of it.
    private readonly Dictionary<(string Key, DateOnly Ordered, int Units), int> _partlyReceived = [];
    private readonly ListRows _rows = new(columns.Table, options, dates: columns.Dates, numbers: [columns.Units]);

    // A name that is typed in several ways goes by the first.
    private readonly Dictionary<string, string> _suppliers = [];

    /// <inheritdoc cref="ListRows.Nameless"/>
    public int Nameless => _rows.Nameless.Count;

    /// <summary>The lines that were cancelled or never sent, and are left out.</summary>
    public int Cancelled { get; private set; }

    /// <summary>The statuses of the lines that are taken to be open.</summary>
    public SortedSet<string> OpenStatuses { get; } = new(StringComparer.Ordinal);

    /// <summary>The lines that came after the log's end, and so were then still on order.</summary>
    public int ReceivedSince { get; private set; }

    public List<Purchase> ReadLines()
    {
        foreach (var (key, cells) in _rows.Items(columns.Key, keys))
        {
            var status = StatusOf(cells);
            var (ordered, units) =
                status == PurchaseStatus.Void
                    ? default
                    : (_rows.Date(columns.Ordered, cells), Units(columns.Units, cells));
            if (status == PurchaseStatus.Void)
            {
                Cancelled++;
            }
            else if (ordered is null || units is null)
            {
                _rows.Refuse(
                    $"{(ordered is null ? columns.Ordered : columns.Units)} is blank. Fill it in, or remove the line."
                );
            }
            else
            {
                Add(ReadLine(new Purchase(key, ordered.Value, units.Value), status, cells), units.Value, cells);
            }
        }

        return _lines;
    }

    private PurchaseStatus StatusOf(string[] cells)
    {
        var status = PurchaseStatusWords.Read(columns.Status?.CellOf(cells) ?? "");
        if (status == PurchaseStatus.Void || columns.HasCome is not { } flag)
        {
            return status;
        }

        return YesOrNo.Read(flag.CellOf(cells)) == true ? PurchaseStatus.Closed : PurchaseStatus.Open;
    }

    private Purchase ReadLine(Purchase whole, PurchaseStatus status, string[] cells)
    {
        var units = whole.UnitsOpen;
        var (due, received) = (_rows.Date(columns.Due, cells), _rows.Date(columns.Received, cells));
        var statedOpen =
            status == PurchaseStatus.Closed
                ? 0
                : Units(columns.UnitsOpen, cells) ?? (units - Units(columns.UnitsReceived, cells));
        if (_rows.Date(columns.DueOrReceived, cells) is { } delivery)
        {
            var isKnownOpen = statedOpen is null
                ? status == PurchaseStatus.Open || columns.UnitsReceived is not null
                : statedOpen >= units;
            var hasCome = delivery <= lastDay && !isKnownOpen;
            received = hasCome ? delivery : null;
            due = hasCome ? null : delivery;
        }

        if (received < whole.Ordered)
        {
            _rows.Refuse(
                Invariant(
                    $"it was received on {received:yyyy-MM-dd}, "
                        + $"before it was ordered on {whole.Ordered:yyyy-MM-dd}. Correct one."
                )
            );
        }

        return whole with
        {
            UnitsOpen = Math.Max(0, statedOpen ?? (received is null ? units : 0)),
            Supplier = columns.Supplier?.CellOf(cells) is { Length: > 0 } supplier ? FirstSpelling(supplier) : null,
            Due = due,
            Received = received,
        };
    }

    private void Add(Purchase line, int units, string[] cells)
    {
        var identity = (line.Key, line.Ordered, units);
        var unitsReceived =
            line.Received is null || columns.UnitsOpen is not null ? null : Units(columns.UnitsReceived, cells);
        if (_partlyReceived.TryGetValue(identity, out var place) && unitsReceived <= _lines[place].UnitsOpen)
        {
            var cameInTime = line.Received <= lastDay;
            _lines[place] = _lines[place] with
            {
                UnitsOpen = _lines[place].UnitsOpen - (cameInTime ? unitsReceived.Value : 0),
            };
            return;
        }

        if (line.Received > lastDay)
        {
            ReceivedSince++;
            line = line with { UnitsOpen = units, Due = line.Received, Received = null };
        }
        else if (line.UnitsOpen > 0 && columns.Status?.CellOf(cells) is { Length: > 0 } status)
        {
            OpenStatuses.Add(status);
        }

        if (unitsReceived > 0 && line is { UnitsOpen: > 0, Received: not null })
        {
            _partlyReceived[identity] = _lines.Count;
        }

        _lines.Add(line);
    }

    private string FirstSpelling(string supplier)
    {
        var folded = UnicodeText.Fold(supplier);
        _suppliers.TryAdd(folded, supplier);
        return _suppliers[folded];
    }

    // A return to the supplier is written below 0, and is nothing to come.
    private int? Units(Column? column, string[] cells) =>
        column is not null && _rows.Units(column, cells) is { } units ? Math.Max(0, units) : null;
}
