using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>The outcome of recognition: a table's layout, and what each column is used for.</summary>
/// <param name="Layout">Sales may yet prove to be transactions, and a ledger mere sales, once all rows are in.</param>
/// <param name="AllColumns">Every column, used or not.</param>
internal sealed record ColumnMap(LogLayout Layout, IReadOnlyList<Column> AllColumns)
{
    /// <summary>
    /// The columns that name an item. None if the table is of one item, or the items are its headers.
    /// </summary>
    public IReadOnlyList<Column> Key { get; init; } = [];

    /// <summary>What names the item where the key's last column is blank: its name, and perhaps its variant.</summary>
    public IReadOnlyList<Column> StandIn { get; init; } = [];

    /// <summary>A size or a colour that follows the item's name in the key, and that may be blank.</summary>
    public Column? Variant { get; init; }

    /// <summary>Null where rows are taken in the order written, or the periods are in the header.</summary>
    public TimeColumns? Time { get; init; }

    /// <summary>Null where each row is one unit, or the quantities are in <see cref="WideColumns"/>.</summary>
    public Column? Demand { get; init; }

    /// <summary>The part of <see cref="Demand"/> that was cancelled, and is taken off it.</summary>
    public Column? CancelledUnits { get; init; }

    /// <summary>The money whose sign tells a refund from a sale.</summary>
    public LineAmount? Amount { get; init; }

    public Column? Opening { get; init; }

    public Column? Received { get; init; }

    public Column? Closing { get; init; }

    /// <summary>True if <see cref="Closing"/> is called only "stock", and may turn out to be opening stock.</summary>
    public bool HasBareStockLevel { get; init; }

    public IReadOnlyList<Column> Adjustments { get; init; } = [];

    public IReadOnlyList<Column> Waste { get; init; } = [];

    /// <summary>On a stock card, what tells sales from the other things that go out.</summary>
    public RowRule? Outflows { get; init; }

    /// <summary>The unit of measure, which must be the same in all of an item's rows.</summary>
    public Column? Unit { get; init; }

    public FlagColumn? OutOfStock { get; init; }

    /// <summary>For how many of a period's days the item could not be had.</summary>
    public Column? DaysOutOfStock { get; init; }

    public FlagColumn? Closed { get; init; }

    /// <inheritdoc cref="TableColumns.Drivers"/>
    public IReadOnlyList<Column?> Drivers { get; init; } = [];

    /// <summary>What decides whether a row is demand.</summary>
    public IReadOnlyList<RowRule> Rules { get; init; } = [];

    /// <summary>True if a rule gives each row its direction, whatever sign its quantity has.</summary>
    public bool TypesMovements => Rules.Any(rule => rule.TypesMovements);

    /// <summary>The order's number, where some columns are filled on only one of its lines.</summary>
    public Column? Order { get; init; }

    /// <summary>The columns that a row takes from the one above if the first of them is blank.</summary>
    public IReadOnlyList<Column> CarriedDown { get; init; } = [];

    /// <summary>The name of the profile that gave the columns, if one did.</summary>
    public string? System { get; init; }

    /// <summary>Why columns were chosen or passed over, where it was for more than their headers.</summary>
    public IReadOnlyDictionary<Column, string> Reasons { get; init; } = new Dictionary<Column, string>();

    /// <summary>What was assumed, for the user to check.</summary>
    public List<string> Notes { get; init; } = [];

    /// <summary>The periods or the items of a wide table.</summary>
    public IReadOnlyList<Column> WideColumns { get; init; } = [];

    /// <summary>Beside month names across the top, the year of each row.</summary>
    public Column? Year { get; init; }

    /// <summary>For transitions: the column of each <see cref="TransitionField"/> that the table has.</summary>
    public IReadOnlyDictionary<string, Column> TransitionFields { get; init; } = new Dictionary<string, Column>();

    /// <summary>What <c>--where</c> asks of each column that it names.</summary>
    public IReadOnlyList<RowChoice> Choices { get; init; } = [];

    /// <summary>
    /// The rows of the sample that count as sales. One whose quantity has the other sign is a return.
    /// </summary>
    public List<int> FindSales()
    {
        var sign = Demand is { IsMostlyNegative: true } ? -1 : 1;
        var rows = Enumerable
            .Range(0, AllColumns[0].Cells.Length)
            .Where(row => Demand is null || Demand.Numbers[row] * sign > 0)
            .ToList();
        foreach (var rule in Rules.Concat(Choices.Select(choice => choice.ToRule())))
        {
            var others = rule
                .Column.Cells.Distinct()
                .Where(value => rule.EffectOf(value) is not (RowEffect.Sale or RowEffect.Unknown))
                .ToHashSet();
            rows.RemoveAll(row => others.Contains(rule.Column.Cells[row]));
        }

        return rows;
    }

    /// <summary>The columns in use, under the names that a summary gives their uses.</summary>
    public OrderedDictionary<string, List<Column>> ColumnsByUse()
    {
        var uses = new OrderedDictionary<string, List<Column>>();
        Add("key", Key);
        Add("keyIfBlank", StandIn);
        Add("time", Time?.All ?? []);
        Add("time", Year);
        Add("demand", Demand);
        Add("cancelled", CancelledUnits);
        Add("opening", Opening);
        Add("received", Received);
        Add("closing", Closing);
        Add("adjustment", Adjustments);
        Add("waste", Waste);
        Add("unitOfMeasure", Unit);
        Add("inStock", OutOfStock?.Column);
        Add("daysOutOfStock", DaysOutOfStock);
        Add("closed", Closed?.Column);
        Add("drivers", Drivers);
        var refunds = Amount is { ShowsRefunds: true } ? Amount.Column : null;
        Column?[] choosers = [.. Rules.SelectMany(rule => rule.Columns), Outflows?.Column, refunds];
        Add("rowsChosenBy", choosers.Distinct());
        Add("orderNumber", Order);
        Add(Layout == LogLayout.ItemsDown ? "periodColumns" : "itemColumns", WideColumns);
        foreach (var (field, column) in TransitionFields)
        {
            Add(field, column);
        }

        return uses;

        void Add(string use, params IEnumerable<Column?> columns)
        {
            var present = columns.OfType<Column>().ToList();
            if (present.Count > 0)
            {
                uses.Add(use, present);
            }
        }
    }

    /// <summary>The columns not in use, apart from those with neither header nor content.</summary>
    public List<Column> IgnoredColumns()
    {
        var used = ColumnsByUse().Values.SelectMany(columns => columns);
        return [.. AllColumns.Except(used).Where(column => !column.IsEmpty || column.Header.Length > 0)];
    }
}
