using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Stock;

/// <summary>Which column of a stock list holds what. Where two could, or one is not understood, it asks.</summary>
internal sealed class StockColumns
{
    private readonly Column[] _all;
    private readonly Column[] _ignored;

    private StockColumns(Table table, KnownKeys keys, StockOptions options)
    {
        Table = table;
        options.Saved?.Require(table.Name, table.Header);
        _all = [.. table.Columns];
        Unavailable = [.. (options.Unavailable ?? []).Select(name => Named(name, "--unavailable"))];
        _ignored = [.. (options.Ignore ?? []).Select(name => Named(name, "--stock-ignore"))];
        _all = [.. _all.Except([.. Unavailable, .. _ignored])];
        Settings = Distinctly(column => ItemSetting.Named(column.Header));
        Ruler = LogRuler.Of(options.Log);
        foreach (var column in _all.Where(column => Ruler is not null && column.IsNumeric))
        {
            if (StockWords.TimedSetting(column.Name) is var (setting, days) && Settings.TryAdd(setting, column))
            {
                DaysPerUnit[column] = days;
            }
        }

        Due = Distinctly(column => StockWords.PeriodDue(column.Name) is { } period ? new DuePeriod(period) : null)
            .ToDictionary(due => due.Key.Period, due => due.Value);
        if (Due.TryGetValue(0, out var dueNow))
        {
            throw new LogException(
                $"{table.Name}: {dueNow} cannot be used. Count deliveries from due1, and "
                    + $"add what has arrived to the stock."
            );
        }

        var figures = _all.Except([.. Settings.Values, .. Due.Values]).Where(column => !column.IsDate).ToList();
        OnOrder = options.OnOrder is { } onOrder
            ? Named(onOrder, "--on-order")
            : StockFigureFinder.FindOnOrder(table, figures);
        figures.RemoveAll(column => column == OnOrder || StockWords.IsOnOrder(column.Name));
        OnHand = options.OnHand is { } onHand
            ? Named(onHand, "--on-hand")
            : StockFigureFinder.FindOnHand(table, figures);
        Key = options.Key is { } names
            ? [.. names.Select(name => Named(name, "--stock-key"))]
            : new StockKeyFinder(table, keys).Find([
                .. figures.Where(column => column != OnHand && !column.Name.IsOneOf(Term.Replaces)),
            ]);
        Buying = new ItemColumns(
            [.. figures.Except([.. Key, OnHand])],
            Key,
            Settings.GetValueOrDefault(ItemSetting.Named("unitCost")!)
        );
        Name = figures
            .Except([.. Key, .. Buying.All])
            .FirstOrDefault(column => column.IsText && column.Name.Mentions(Term.DisplayName));
        var unused = _all.Except([.. Key, .. Figures, .. Buying.All]).Where(column => column != Name).ToList();
        Conditions = new StockConditions(unused, OnHand, hasOrders: OnOrder is not null, hasRuler: Ruler is not null);
        StockFigureFinder.AskAboutUnknown(table, Unused, OnHand, hasOrders: OnOrder is not null || Due.Count > 0);
    }

    public Table Table { get; }

    /// <summary>Empty for a list of one item that has no name.</summary>
    public Column[] Key { get; }

    /// <summary>What people call an item, where its key is a code.</summary>
    public Column? Name { get; }

    public Column OnHand { get; }

    public Column? OnOrder { get; }

    /// <summary>The parts of the stock that the user says cannot be sold.</summary>
    public Column[] Unavailable { get; }

    /// <summary>What a profile is to remember.</summary>
    public (string[] Used, string[] Unused) Headers =>
        (
            [.. Table.Header.Except(Unused.Concat(_ignored).Select(column => column.Header))],
            [.. Unused.Concat(_ignored).Select(column => column.Header)]
        );

    /// <summary>By the period of arrival, from 1.</summary>
    public Dictionary<int, Column> Due { get; }

    public Dictionary<ItemSetting, Column> Settings { get; }

    /// <summary>For the settings that are given in days or weeks.</summary>
    public Dictionary<Column, int> DaysPerUnit { get; } = [];

    public LogRuler? Ruler { get; }

    public StockConditions Conditions { get; }

    public ItemColumns Buying { get; }

    /// <summary>The columns that may tell an item's rows apart, as a bin, a lot or a date does.</summary>
    public IEnumerable<Column> Labels =>
        Unused
            .Where(column => !column.IsNumeric || column.Name.IsCode() || column.Name.Mentions(Term.Place))
            .Concat(Conditions.Dates);

    public IEnumerable<Column> Figures =>
        new[] { OnHand, OnOrder }.OfType<Column>().Concat(Due.Values).Concat(Settings.Values).Concat(Unavailable);

    private IEnumerable<Column> Unused =>
        _all.Except([.. Key, .. Figures, .. Conditions.All, .. Buying.All]).Where(column => column != Name);

    /// <summary>The columns of the first table that is a stock list.</summary>
    public static StockColumns FindIn(IReadOnlyList<Table> tables, KnownKeys keys, StockOptions options)
    {
        LogException? firstRefusal = null;
        foreach (var table in tables.Where(table => table.Sample.Count > 0))
        {
            try
            {
                return new StockColumns(table, keys, options);
            }
            catch (LogException refusal)
            {
                firstRefusal ??= refusal;
            }
        }

        var name = tables is [var first, ..] ? first.Name : "The stock list";
        throw firstRefusal ?? new LogException($"{name} is empty, or has a header and no rows. Export it again.");
    }

    /// <summary>A warning if the stock is converted to another unit, since the settings beside it are not.</summary>
    public IEnumerable<string> DoubtsAboutUnit(double? unit)
    {
        var inUnits = Settings.Where(given => given.Key.DependsOnUnit).Select(given => given.Value).ToList();
        if (unit is not (null or 1) && inUnits.Count > 0)
        {
            yield return Invariant(
                $"{Table.Name}: {OnHand} is divided by the unit of {unit}, but these are taken to be in that unit "
                    + $"already: {Column.JoinNames(inUnits)}. Restate them if they are not."
            );
        }
    }

    /// <summary>A warning for each column that is not used, though it would change the order.</summary>
    public IEnumerable<string> Doubts() =>
        from column in Unused
        let setting = StockWords.SettingHintedAt(column.Name)
        where setting is not null && !column.IsEmpty && !Settings.Keys.Any(given => given.Name == setting)
        select $"{Table.Name}: {column} is not used. If it is the setting {setting}, give it that name, "
            + "and count in the log's own periods and units.";

    public string Describe()
    {
        (string Use, IEnumerable<Column> Columns)[] uses =
        [
            ("item", Key),
            ("name", Name is null ? [] : [Name]),
            ("on hand", [OnHand]),
            ("on order", OnOrder is null ? Due.Values : [OnOrder, .. Due.Values]),
            ("committed", Conditions.Committed is { } committed ? [committed] : []),
            ("unavailable", Unavailable),
            ("expiry", Conditions.Expires is { } expires ? [expires] : []),
            ("due", Conditions.DueDate is { } due ? [due] : []),
            ("unit", Conditions.Unit is { } unit ? [unit] : []),
            ("active or not", Conditions.Lives),
            ("buying", Buying.All.Except(Settings.Values)),
            ("settings", Settings.Values),
            ("not used", Unused.Concat(_ignored)),
        ];
        var parts = uses.Where(use => use.Columns.Any()).Select(use => $"{use.Use}: {Column.JoinNames(use.Columns)}");
        return $"{Table.Name} was read with {string.Join("; ", parts)}.";
    }

    private Dictionary<T, Column> Distinctly<T>(Func<Column, T?> meaningOf)
        where T : class
    {
        var columns = new Dictionary<T, Column>();
        foreach (var column in _all)
        {
            if (meaningOf(column) is { } meaning && !columns.TryAdd(meaning, column))
            {
                throw new LogException($"{Table.Name}: {columns[meaning]} and {column} mean the same. Keep one.");
            }
        }

        return columns;
    }

    private Column Named(string name, string flag) =>
        Array.Find(_all, column => column.Name.Folded == UnicodeText.Fold(name))
        ?? Array.Find(_all, column => column.Position == name)
        ?? throw new LogException(
            $"{Table.Name} has no column {MessageText.Quote(name)} for {flag}. "
                + MessageText.SuggestName(name, Table.Header)
        );

    private sealed record DuePeriod(int Period);
}
