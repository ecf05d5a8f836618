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
    private static readonly WordList Closed = new(
        "closed complet done received delivered fulfilled abgeschlossen erledigt geliefert clôturé reçu cerrad recibid"
    );
    private static readonly WordList Unfinished = new(
        "part partial partly not to awaiting pending teil nicht partiel parcial"
    );

    private readonly ListRows _rows = new(columns.Table, options, dates: columns.Dates, numbers: [columns.Units]);

    // A name that is typed in several ways goes by the first.
    private readonly Dictionary<string, string> _suppliers = [];

    /// <inheritdoc cref="ListRows.Nameless"/>
    public int Nameless => _rows.Nameless.Count;

    /// <summary>The lines that were cancelled or never sent, and are left out.</summary>
    public int Cancelled { get; private set; }

    public List<Purchase> ReadLines()
    {
        var lines = new List<Purchase>();
        foreach (var (key, cells) in _rows.Items(columns.Key, keys))
        {
            if (columns.Status is { } status && StatusWords.EffectOf(status.CellOf(cells)) == RowEffect.LeftOut)
            {
                Cancelled++;
            }
            else if (ReadLine(key, cells) is { } line)
            {
                lines.Add(line);
            }
        }

        return lines;
    }

    private Purchase? ReadLine(string key, string[] cells)
    {
        var (ordered, units) = (_rows.Date(columns.Ordered, cells), Units(columns.Units, cells));
        if (ordered is null || units is null)
        {
            _rows.Refuse(
                $"{(ordered is null ? columns.Ordered : columns.Units)} is blank. Fill it in, or remove the line."
            );
            return null;
        }

        var (due, received) = (_rows.Date(columns.Due, cells), _rows.Date(columns.Received, cells));
        var status = new HeaderName(columns.Status?.CellOf(cells) ?? "");
        var isClosed = status.Mentions(Closed) && !status.Mentions(Unfinished);
        var statedOpen = isClosed
            ? 0
            : Units(columns.UnitsOpen, cells) ?? (units - Units(columns.UnitsReceived, cells));
        if (_rows.Date(columns.DueOrReceived, cells) is { } delivery)
        {
            var isKnownOpen = statedOpen is null
                ? status.Folded.Length > 0 || columns.UnitsReceived is not null
                : statedOpen >= units;
            var hasCome = delivery <= lastDay && !isKnownOpen;
            received = hasCome ? delivery : null;
            due = hasCome ? null : delivery;
        }

        if (received < ordered)
        {
            _rows.Refuse(
                Invariant(
                    $"it was received on {received:yyyy-MM-dd}, "
                        + $"before it was ordered on {ordered:yyyy-MM-dd}. Correct one."
                )
            );
        }

        var open = statedOpen ?? (received is null ? units.Value : 0);
        return new Purchase(key, ordered.Value, Math.Max(0, open))
        {
            Supplier = columns.Supplier?.CellOf(cells) is { Length: > 0 } supplier ? FirstSpelling(supplier) : null,
            Due = due,
            Received = received,
        };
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
