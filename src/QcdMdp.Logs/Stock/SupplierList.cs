using QcdMdp.Inventory;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>A list of suppliers and their terms, read as leniently as a log.</summary>
public sealed class SupplierList
{
    private readonly OrderedDictionary<string, SupplierTerms> _byName = new(StringComparer.OrdinalIgnoreCase);

    private SupplierList(Table table, StockOptions options, List<string> notes)
    {
        var supplier = ItemColumns.FindSupplier(table.Columns)
            ?? table.Columns.FirstOrDefault(column => column.Name.IsOneOf(Term.DisplayName))
            ?? throw new LogException(
                $"{table.Name} has no column of suppliers among {Column.JoinNames(table.Columns)}. Call it supplier."
            );
        var leadTime = table.Columns.FirstOrDefault(column =>
            column.Name.Folded == "leadtime" || StockWords.TimedSetting(column.Name)?.Setting.Name == "leadTime"
        );
        var days = table.Columns.FirstOrDefault(column => column.Name.IsOneOf(Term.OrderDay));
        var minimum = table.Columns.FirstOrDefault(column => ItemColumns.SaysOnly(column.Name, Term.MinimumValue));
        var rows = new ListRows(table, options, dates: [], numbers: new[] { leadTime, minimum }.OfType<Column>());
        var ruler = LogRuler.Of(options.Log);
        foreach (var (name, cells) in rows.Items([supplier], new KnownKeys([])))
        {
            var terms = new SupplierTerms(name)
            {
                LeadTime = leadTime is null ? null : ReadLeadTime(leadTime, cells, rows, ruler),
                OrderDays = rows.Weekdays(days, cells),
                MinimumValue = minimum is null ? 0 : rows.Number(minimum, cells) ?? 0,
            };
            if (terms.MinimumValue < 0)
            {
                rows.Refuse($"{minimum} is negative. Correct it, or leave it blank.");
            }

            if (!_byName.TryAdd(name, terms))
            {
                rows.Refuse($"{MessageText.Quote(name)} is on an earlier line too. Give each supplier one row.");
            }
        }

        var unused = table
            .Columns.Except([supplier, leadTime, days, minimum])
            .OfType<Column>()
            .Where(column => !column.IsEmpty)
            .ToList();
        Notes = notes;
        Warnings = unused is []
            ? []
            :
            [
                $"{table.Name}: these are not used: {Column.JoinNames(unused)}. The terms are called leadTime, "
                    + $"orderDays and minimumValue.",
            ];
    }

    /// <summary>The suppliers, in the file's order.</summary>
    public IReadOnlyList<SupplierTerms> Suppliers => _byName.Values;

    /// <summary>How the file was read.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What in it has no effect.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Reads a whole list. An order rests on every row, so none is passed over.</summary>
    /// <param name="path">A file of any format that a log may have.</param>
    /// <param name="options">The log that it goes with, and how its numbers are written.</param>
    /// <exception cref="LogException">The file is missing or damaged, or has a row that is wrong.</exception>
    public static SupplierList Read(string path, StockOptions? options = null)
    {
        var notes = new List<string>();
        return FileTables.ReadOne(path, "a list of suppliers", options?.Encoding, notes, tables =>
            tables.Find(table => table.Sample.Count > 0) is { } filled
                ? new SupplierList(filled, options ?? new(), notes)
                : throw new LogException($"{path} is empty, or has a header and no rows. Give a row for each supplier.")
        );
    }

    /// <summary>A supplier's terms, whatever the case of its name. Null if it is not listed.</summary>
    public SupplierTerms? Find(string name) => _byName.GetValueOrDefault(name);

    private static int? ReadLeadTime(Column column, string[] cells, ListRows rows, LogRuler? ruler)
    {
        if (rows.Number(column, cells) is not { } value)
        {
            return null;
        }

        var days = StockWords.TimedSetting(column.Name)?.Days;
        var periods = days is null ? value : Math.Ceiling(ruler?.Periods(value * days.Value) ?? double.NaN);
        if (periods is >= 0 and <= InventorySettings.MaxLeadTime && double.IsInteger(periods))
        {
            return (int)periods;
        }

        rows.Refuse(
            Invariant(
                $"{column} is {MessageText.Quote(column.CellOf(cells))}, but must come to 0 to "
                    + $"{InventorySettings.MaxLeadTime} whole periods of the log. Correct it."
            )
        );
        return null;
    }
}
