using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>
/// What every layout starts from: a table's columns, with the user's flags applied and the time found.
/// </summary>
internal sealed class TableColumns
{
    /// <summary>The names offered when a flag matches none. A wide table has too many to list.</summary>
    private const int MaxSuggestions = 30;

    private Column? _guessedItem;

    public TableColumns(Table table, LogOptions options)
    {
        Table = table;
        Options = options;
        All = [.. table.Columns];
        var key = options.Key is { Count: > 0 } ? options.Key : options.Saved?.Key;
        var demand = options.Demand ?? options.Saved?.Demand;
        CountsRows = SaysNone(demand);
        GivenKey = key is [var only] && SaysNone(only) ? [] : ResolveFlag("--key", key);
        GivenDemand = CountsRows ? null : ResolveFlag("--demand", demand);
        Ignored = ResolveFlag("--ignore", options.Ignore) ?? [];
        GivenOpening = ResolveFlag("--opening", options.Opening);
        GivenReceived = ResolveFlag("--received", options.Received);
        GivenClosing = ResolveFlag("--closing", options.Closing);

        GivenWaste = ResolveFlag("--waste", options.Waste);
        Choices = RowChoice.Parse(options, name => ColumnNamed("--where", name));
        Drivers = [.. (options.Drivers ?? []).Take(DriverNames.MaxCount + 1).Select(FindColumn)];
        Column?[] given =
        [
            .. Drivers,
            .. Ignored,
            .. GivenKey ?? [],
            GivenDemand,
            GivenOpening,
            GivenReceived,
            GivenClosing,
            GivenWaste,
        ];
        var notGiven = All.FindAll(column => !given.Contains(column));
        Time = GivenTime() ?? TimeColumnFinder.Find(notGiven);
        Unclaimed = [.. notGiven.Except(Time?.All ?? [])];
        Evidence = new SampleEvidence(table, Time);

        // Beside closing stock, ones and zeros under "Open" are opening stock.
        var hasClosingStock = Unclaimed.Any(column =>
            column.Role == ColumnRole.Closing && !column.Name.IsOneOf(Term.ShopClosed)
        );
        var flags = Unclaimed.FindAll(column => !hasClosingStock || column.Role != ColumnRole.Opening);
        OutOfStock = FlagColumn.Find(flags, markedByYes: Term.OutOfStock, markedByNo: Term.InStock);
        Closed = FlagColumn.Find(flags, markedByYes: Term.ShopClosed, markedByNo: Term.ShopOpen);
        DaysOutOfStock = Unclaimed.Find(column => column.IsWhole && column.Name.IsOneOf(Term.DaysOutOfStock));
        UnitOfMeasure = UnitColumnFinder.Find(Unclaimed);

        // A "Unit" with none that is known may be a hospital's, and so part of the key.
        var isSurelyUnit = UnitOfMeasure?.DistinctValues.Any(UnitWords.IsUnit) == true;
        Claim([DaysOutOfStock, OutOfStock?.Column, Closed?.Column, isSurelyUnit ? UnitOfMeasure : null]);
    }

    public Table Table { get; }

    // The header of JSON Lines is on no line.
    public string Place => Invariant($"{Table.Name} line {Math.Max(1, Table.HeaderLine)}");

    public LogOptions Options { get; }

    public List<Column> All { get; }

    /// <summary>The columns that no flag names and for which no use has been found yet.</summary>
    public List<Column> Unclaimed { get; }

    public TimeColumns? Time { get; }

    public List<Column>? GivenKey { get; }

    public Column? GivenDemand { get; }

    /// <summary>True if the user says that each row is one unit.</summary>
    public bool CountsRows { get; }

    public List<Column> Ignored { get; }

    public Column? GivenOpening { get; }

    public Column? GivenReceived { get; }

    public Column? GivenClosing { get; }

    public Column? GivenWaste { get; }

    /// <summary>One for each driver that is asked for. Null where the table lacks it.</summary>
    public List<Column?> Drivers { get; }

    public bool FlagsSayLedger => (GivenOpening ?? GivenReceived ?? GivenClosing) is not null;

    /// <summary>What <c>--where</c> asks of each column that it names.</summary>
    public List<RowChoice> Choices { get; }

    public FlagColumn? OutOfStock { get; }

    public Column? DaysOutOfStock { get; }

    public FlagColumn? Closed { get; }

    public Column? UnitOfMeasure { get; }

    /// <summary>What the movement codes of the known systems mean.</summary>
    public required IEnumerable<Func<string, RowEffect>> CodeTables { get; init; }

    /// <summary>What tells actual rows from those of a plan. It is no part of the key.</summary>
    public Column? VersionColumn { get; set; }

    public SampleEvidence Evidence { get; }

    /// <summary>Why columns were chosen or passed over, where it was for more than their headers.</summary>
    public Dictionary<Column, string> Reasons { get; } = [];

    /// <summary>True if the user names the layout, which overrules all evidence that only makes it unlikely.</summary>
    public bool IsLayoutGiven => Options.Layout is not null;

    private IReadOnlyList<string>? NamedTime => Options.Time is { Count: > 0 } ? Options.Time : Options.Saved?.Time;

    /// <summary>False if the user names another layout.</summary>
    public bool Allows(LogLayout layout) => !IsLayoutGiven || Options.Layout == layout;

    public bool IsChosenBy(Column column) => Choices.Any(choice => choice.Column == column);

    /// <summary>The likeliest column of items, for weighing other columns before the key is settled.</summary>
    public Column? GuessItem() =>
        _guessedItem ??= GivenKey?.LastOrDefault()
            ?? KeyColumns.FindProduct(KeyColumns.Candidates(Unclaimed).FindAll(column => !Evidence.IsOneOff(column)));

    /// <summary>True for a few short values that may say what kind each row is, and are no fact of its item.</summary>
    public bool CouldClassifyRows(Column column)
    {
        var name = column.Name;
        var namesSomething = (name.IsProductOrSite() && !name.Words.Contains("type")) || name.IsOnlyAboutCustomer();
        if (namesSomething || !column.IsText || column.DistinctValues.Count > Thresholds.Rows.MaxTypes)
        {
            return false;
        }

        if (column.DistinctValues.Any(value => HeaderName.SplitWords(value).Length > Thresholds.Rows.MaxStatusWords))
        {
            return false;
        }

        // A column with one value is fixed by anything.
        return column.DistinctValues.Count == 1
            || GuessItem() is not { } item
            || !Evidence.IsFixedBy(column, item)
            || Evidence.ComesAndGoesWithin(column, item);
    }

    public void Claim(IEnumerable<Column?> columns) => Unclaimed.RemoveAll(columns.ToHashSet().Contains);

    /// <param name="column">The column.</param>
    /// <param name="reason">The rest of a sentence that starts with its name.</param>
    public void Explain(Column column, string reason) => Reasons[column] = reason;

    /// <param name="cause">What is in doubt, as a sentence that follows the place.</param>
    /// <param name="answers">The ways to settle it.</param>
    /// <param name="mayAllBeWrong">True if there may be others.</param>
    public LogException Ask(string cause, IReadOnlyList<Answer> answers, bool mayAllBeWrong = false)
    {
        var others = mayAllBeWrong ? $" The columns are: {Column.JoinNames(All)}." : "";
        return LogException.Ask($"{Place}: {cause}{others}", answers, mayAllBeWrong);
    }

    /// <summary>For a table that lacks what a layout needs. It is an error only if the user named the layout.</summary>
    public void ThrowIfLayoutGiven(string whatIsLacking)
    {
        if (Options.Layout is { } layout)
        {
            throw Refusal($"--layout is {MessageText.KebabCase(layout)}, but {whatIsLacking}");
        }
    }

    public LogException Refusal(string problem) => Ask(problem, answers: [], mayAllBeWrong: true);

    /// <summary>The unclaimed columns of a role that have something in them.</summary>
    public List<Column> WithRole(params ColumnRole[] roles) =>
        Unclaimed.FindAll(column => roles.Contains(column.Role) && !column.IsEmpty);

    /// <summary>True if these columns and the time together tell the rows apart.</summary>
    public bool HasOneRowPerPeriod(IEnumerable<Column> key) =>
        RowIdentity.TellRowsApart(Table, [.. key, .. Time?.All ?? []]);

    /// <summary>The time, or null if the table has none and its rows may be taken in the order written.</summary>
    public TimeColumns? RequireTime(bool rowOrderWillDo)
    {
        if (Time is not null)
        {
            ThrowIfDateIsRivalled();
            return Time;
        }

        if (
            Unclaimed.Find(column => column.IsText && column.Name.IsCalendar() && !column.Name.IsCustomer()) is
            { } unreadable
        )
        {
            throw Refusal(
                $"{unreadable} holds {MessageText.Quote(unreadable.Examples[0])}, which is not a date. "
                    + "Write dates as 2024-01-31, or name another column with --time."
            );
        }

        if (!rowOrderWillDo)
        {
            throw Refusal("no column holds dates or periods. Name one with --time, or several as --time year,month.");
        }

        return null;
    }

    private void ThrowIfDateIsRivalled()
    {
        if (NamedTime is not null || Time is not SingleTimeColumn { Column.IsDate: true } time)
        {
            return;
        }

        var rivals = TimeColumnFinder.FindRivals(time.Column, Unclaimed);
        if (rivals.Count > 0)
        {
            List<Column> dates = [time.Column, .. rivals];
            throw Ask(
                $"any of {Column.JoinNames(dates)} may be the day of the sale.",
                dates.ConvertAll(date => Answer.Time(date.Reference))
            );
        }
    }

    private TimeColumns? GivenTime()
    {
        if (ResolveFlag("--time", NamedTime) is not { } columns)
        {
            return null;
        }

        return TimeColumnFinder.Interpret(columns)
            ?? throw Refusal("--time names too many columns. Give a date, or year, month and day.");
    }

    private bool SaysNone(string? name) => name == LogOptions.None && FindColumn(name) is null;

    private List<Column>? ResolveFlag(string flag, IReadOnlyList<string>? names) =>
        names is null or [] ? null : [.. names.Select(name => ColumnNamed(flag, name))];

    private Column? ResolveFlag(string flag, string? name) => name is null ? null : ColumnNamed(flag, name);

    private Column? FindColumn(string name)
    {
        var folded = UnicodeText.Fold(name);
        return All.Find(column => column.Header == name.Trim())
            ?? All.Find(column =>
                folded.Length > 0 && (column.Name.Folded == folded || UnicodeText.Fold(column.Header) == folded)
            )
            ?? All.Find(column => column.Position == name);
    }

    private Column ColumnNamed(string flag, string name)
    {
        if (FindColumn(name) is { } found)
        {
            return found;
        }

        var cure = MessageText.SuggestName(name, [.. All.Take(MaxSuggestions).Select(column => column.ToString())]);
        throw Refusal($"{flag} names {MessageText.Quote(name)}, which is not a column. {cure}");
    }
}
