using QcdMdp.Inventory;
using QcdMdp.Logs.Reading;
using QcdMdp.Logs.Tables;
using QcdMdp.Ordering;

namespace QcdMdp.Logs.Stock;

/// <summary>A list of what is in stock and on order, read as leniently as a log.</summary>
/// <example><code>
/// var stock = StockList.Read(stockPath, log.Series().Select(item => item.Key));
/// var plan = DemandFit.Learn(log.Series(), stock.ApplyTo(scenario)).Scenario.Plan();
/// </code></example>
public sealed class StockList
{
    private readonly List<StockRow> _rows;
    private readonly Dictionary<string, StockRow> _byKey;

    private StockList(List<StockRow> rows, IReadOnlyList<string> notes, IReadOnlyList<string> warnings)
    {
        _byKey = rows.ToDictionary(row => row.Level.Key);
        Warnings = warnings;
        _rows = rows.FindAll(row => !row.HasEnded);
        Levels = _rows.ConvertAll(row => row.Level);
        Discontinued = [.. rows.Where(row => row.HasEnded).Select(row => row.Level.Key)];
        Notes = Discontinued is []
            ? notes
            : [.. notes, $"It says that these are not ordered again: {Column.QuoteAll(Discontinued)}."];
    }

    /// <summary>The items, in the file's order. One that the log has goes by the log's key.</summary>
    public IReadOnlyList<StockLevel> Levels { get; }

    /// <summary>
    /// The items that it says are not to be ordered again. They are not among the <see cref="Levels"/>.
    /// </summary>
    public IReadOnlyList<string> Discontinued { get; }

    /// <summary>How the file was read.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The rows that are left out, or are not taken as they stand.</summary>
    public IReadOnlyList<string> Warnings { get; }

    private StockOptions Options { get; init; } = new();

    private (string[] Used, string[] Unused) Headers { get; init; }

    /// <summary>Reads a whole list. An order rests on every row, so none is passed over.</summary>
    /// <param name="path">A file of any format that a log may have, or <c>-</c> for standard input.</param>
    /// <param name="knownKeys">The keys of the log, which show the columns that name an item.</param>
    /// <param name="options">Overrides for what is recognised.</param>
    /// <exception cref="LogException">
    /// The file is missing, damaged or ambiguous, or has a row that is wrong.
    /// </exception>
    public static StockList Read(string path, IEnumerable<string> knownKeys, StockOptions? options = null)
    {
        options = SavedProfile.ApplyTo(options ?? new());
        Limits.CheckUnit(options.Unit);
        var notes = new List<string>();
        return FileTables.ReadOne(path, "a stock list", options.Encoding, notes, tables =>
        {
            var keys = new KnownKeys(knownKeys);
            try
            {
                return Read(tables, keys, options, notes);
            }
            catch (LogException question) when (question.Answers.Count > 0)
            {
                var trials = new Trials(answer =>
                    Read(tables, keys, answer.ForStock(options), notes).AsReading(answer)
                );
                return Read(tables, keys, trials.Settle(question).StockOptions!, notes);
            }
        });
    }

    /// <summary>Writes how it was read as a profile, so that the next list of its kind needs no flags.</summary>
    /// <param name="path">A new file, or a saved profile, which keeps what it says of a log.</param>
    /// <exception cref="LogException">The file is something else, or cannot be written.</exception>
    public void SaveProfile(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        SavedProfile.Save(path, Options, new SavedFindings(path, Headers.Used, Headers.Unused));
    }

    /// <summary>What the list calls an item beside its key, if anything.</summary>
    public string? NameOf(string key) => ItemOf(key)?.Name;

    /// <summary>What the list says of an item, also of one that is discontinued. Null if it has no row.</summary>
    public StockItem? ItemOf(string key) => _byKey.GetValueOrDefault(key)?.Item;

    /// <summary>An item's stock, also that of one that is discontinued. Null if it has no row.</summary>
    public StockLevel? LevelOf(string key) => _byKey.GetValueOrDefault(key)?.Level;

    /// <summary>The scenario, with the costs, packs and lead times that the list gives for its items.</summary>
    public Scenario ApplyTo(Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(scenario);
        if (scenario.Inventory is not { } usual)
        {
            return scenario;
        }

        var items = new Dictionary<string, InventorySettings>(scenario.Items);
        foreach (var row in _rows.Where(row => row.Settings.Count > 0))
        {
            items[row.Level.Key] = ItemSetting.ApplyAll(items.GetValueOrDefault(row.Level.Key, usual), row.Settings);
        }

        return scenario with
        {
            Items = items,
        };
    }

    private static StockList Read(IReadOnlyList<Table> tables, KnownKeys keys, StockOptions options, List<string> notes)
    {
        var columns = StockColumns.FindIn(tables, keys, options);
        var change = options.Saved?.DescribeChange(columns.Table.Name, columns.Table.Header);
        List<string> warnings =
        [
            .. change is null ? [] : new[] { change },
            .. columns.Doubts(),
            .. columns.DoubtsAboutUnit(options.Unit),
        ];
        var rows = new StockReader(columns, keys, options, warnings).ReadRows();
        return new StockList(rows, [.. notes, columns.Describe()], warnings)
        {
            Options = options,
            Headers = columns.Headers,
        };
    }

    private (PossibleReading, int) AsReading(Answer answer)
    {
        var coming = Levels.Select(level => level.Due?.Sum(units => (long)units) ?? level.OnOrder ?? 0).ToList();
        var items = Levels
            .Zip(coming, (level, due) => new ItemTotal(level.Key, level.OnHand - level.Unavailable + due))
            .ToList();
        var largest = items.OrderByDescending(item => item.Units).Take(Trials.LargestShown);
        var reading = new PossibleReading(answer.Flags, items.Count, items.Sum(item => item.Units), [.. largest])
        {
            StockOptions = Options,
        };
        return (reading, items.Zip(coming).Aggregate(0, HashCode.Combine));
    }
}
