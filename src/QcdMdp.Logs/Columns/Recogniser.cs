using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Forms;

namespace QcdMdp.Logs.Columns;

/// <summary>Works out a table's shape from its header and sample. Where two readings are equally good it stops and names the flag.</summary>
internal sealed class Recogniser
{
    private static readonly string[] TransitionFields =
    [
        "step",
        "state",
        "action",
        "nextState",
        "reward",
        "onOrder",
        "demand",
        "reset",
    ];

    private readonly Table _table;
    private readonly LogOptions _options;
    private readonly List<Column> _columns;
    private readonly List<Column>? _key;
    private readonly TimeColumns? _time;

    // The columns that no flag and no time has claimed.
    private readonly List<Column> _free;

    private Recogniser(Table table, LogOptions options)
    {
        _table = table;
        _options = options;
        _columns = [.. table.Header.Select((_, index) => new Column(table, index))];
        _key = options.Key is { Count: > 0 } key ? [.. key.Select(name => Named("--key", name)!)] : null;
        _free =
        [
            .. _columns
                .Except(_key ?? [])
                .Except(
                    new[]
                    {
                        Named("--demand", options.Demand),
                        Named("--opening", options.Opening),
                        Named("--received", options.Received),
                        Named("--closing", options.Closing),
                    }.OfType<Column>()
                ),
        ];
        _time = options.Time is { Count: > 0 } time
            ? TimeColumns.Given([.. time.Select(name => Named("--time", name)!)])
                ?? throw Stop("--time names too many columns. Give a date, or year, month and day.")
            : TimeColumns.Find(_free);
        _free = [.. _free.Except(_time?.All ?? [])];
    }

    public static Shape Recognise(Table table, LogOptions options)
    {
        var shapes = new Recogniser(table, options);
        if (shapes._time?.Whole is { IsDate: true } date && DateText.IsDate(date.Header))
        {
            throw shapes.Stop(
                $"the first row holds the date {MessageText.Quote(date.Header)} where a header should be. Add a row of column names, such as date,item,quantity."
            );
        }
        return shapes.Transitions() ?? shapes.ItemsDown() ?? shapes.Ledger() ?? shapes.ItemsAcross() ?? shapes.Sales();
    }

    private static bool IsSpoiltQuantity(Column c) =>
        c.IsText
        && Vocabulary.RoleOf(c.Name) is Role.UnitsSold or Role.Sold or Role.Quantity
        && !Vocabulary.Product.In(c.Name)
        && !Vocabulary.Site.In(c.Name)
        && !Vocabulary.Group.In(c.Name);

    private static bool IsDirection(Column c) =>
        c.IsText
        && c.Probe.Distinct().ToList() is { Count: <= 8 } values
        && values.ConvertAll(value => Vocabulary.RoleOf(new Name(value))) is var roles
        && roles.Contains(Role.Received)
        && roles.Any(role => role is Role.Sold or Role.Takings)
        && !Vocabulary.Remark.In(c.Name);

    private bool Allows(LogLayout layout) => _options.Layout is null || _options.Layout == layout;

    private Shape? Unless(LogLayout layout, string lack) =>
        _options.Layout == layout ? throw Stop($"--layout is {MessageText.KebabCase(layout)}, but {lack}") : null;

    private LogException Stop(string problem) =>
        new(
            Invariant(
                $"{_table.Name} line {Math.Max(1, _table.HeaderLine)}: {problem} The columns are: {Column.List(_columns)}."
            )
        );

    private Column? Named(string flag, string? name) =>
        name is null
            ? null
            : _columns.Find(c => c.Header == name.Trim())
                ?? _columns.Find(c => c.Name.Folded == Terms.Fold(name) && c.Name.Folded.Length > 0)
                ?? throw Stop(
                    $"{flag} names {MessageText.Quote(name)}, which is not a column. {MessageText.SuggestName(name, [.. _columns.Take(30).Select(c => c.ToString())])}"
                );

    private Column? Field(string name) =>
        _columns.Find(c => c.Name.Folded.Equals(name, StringComparison.OrdinalIgnoreCase));

    private Column? Only(Role role, string flag, string what)
    {
        var found = _free.Where(c => c.Role == role && !c.IsEmpty).ToList();

        // "Quantity" beside "Pack quantity" needs no asking.
        if (found.Count(c => c.Name.Words.Length == 1) == 1)
        {
            found.RemoveAll(c => c.Name.Words.Length != 1);
        }
        return found.Count <= 1
            ? found.FirstOrDefault()
            : throw Stop($"any of {Column.List(found)} may be {what}. Choose with {flag}.");
    }

    private Column? Demand(params Role[] roles) =>
        Named("--demand", _options.Demand)
        ?? roles.Select(role => Only(role, "--demand", "the units sold")).FirstOrDefault(c => c is not null);

    private List<Column> Key(bool oneRowEach) =>
        _key ?? KeyColumns.Choose(_table, KeyColumns.Labels(_free), [.. _time?.All ?? []], oneRowEach);

    private Shape? Transitions()
    {
        if (
            !Allows(LogLayout.Transitions)
            || (_options.Layout is null && (_options.Opening ?? _options.Received ?? _options.Closing) is not null)
        )
        {
            return null;
        }
        var fields = TransitionFields
            .Where(name => Field(name) is not null)
            .ToDictionary(name => name, name => Field(name)!);
        if (!fields.ContainsKey("state") || !fields.ContainsKey("action") || !fields.ContainsKey("nextState"))
        {
            return Unless(LogLayout.Transitions, "transitions need the columns state, action and nextState.");
        }
        var time = _options.Time is null ? TimeColumns.Find([.. _columns.Except(fields.Values)]) : _time;
        if (time is { Whole: { } running } && !time.IsDated())
        {
            _ = fields.TryAdd("step", running);
            time = null;
        }
        var labels = KeyColumns.Labels(_free.Except(fields.Values));
        Column[] step = fields.TryGetValue("step", out var column) ? [column] : [];
        var key = _key
            ?? (Field("key") is { } own ? [own] : KeyColumns.Choose(_table, labels, step, oneRowEach: false));

        // With dates and no steps, the calendar has to number the rows, which is what a ledger does.
        return fields.ContainsKey("step") || time is null
            ? new Shape(LogLayout.Transitions, _columns)
            {
                Key = key,
                Time = time,
                Fields = fields,
            }
            : new Shape(LogLayout.Ledger, _columns)
            {
                Key = key,
                Time = time,
                Opening = fields["state"],
                Received = fields["action"],
                Closing = fields["nextState"],
            };
    }

    private Shape? ItemsDown()
    {
        if (
            !Allows(LogLayout.ItemsDown)
            || (_options.Layout is null && (_options.Demand is not null || _options.Time is { Count: > 0 }))
        )
        {
            return null;
        }
        var rest = _columns.Except(_key ?? []).ToList();
        var timed =
            _time is not null
            && (
                _time.IsDated() || Vocabulary.IsCalendar(_time.Whole!.Name) && TimeColumns.Part(_time.Whole.Header) < 0
            );
        var periods = PeriodHeaders.Find(rest, datesOnly: _options.Layout is null && timed);
        if (periods.Count == 0)
        {
            return Unless(LogLayout.ItemsDown, "no headers are periods, such as 2024-01, Jan-24 or W1.");
        }
        var year = DateText.MonthNamed(periods[0].Header) is null ? null : TimeColumns.FindYear(rest);
        var others = rest.Except(periods).Where(c => c != year && !c.IsEmpty).ToList();
        var labels = KeyColumns
            .Labels(others)
            .Union(others.Where(c => c.Index < periods[0].Index && (c.Index == 0 || c.IsText)))
            .OrderBy(c => c.Index)
            .ToList();
        var key = _key ?? KeyColumns.Choose(_table, labels, year is null ? [] : [year], oneRowEach: true);
        return new Shape(LogLayout.ItemsDown, _columns)
        {
            Key = key,
            Wide = periods,
            Year = year,
        };
    }

    private Shape? Ledger()
    {
        if (!Allows(LogLayout.Ledger))
        {
            return null;
        }
        var opening = Named("--opening", _options.Opening) ?? Stock(Role.Opening, "--opening", "the opening stock");
        var closing = Named("--closing", _options.Closing) ?? Stock(Role.Closing, "--closing", "the closing stock");
        var levels = _free.Where(c => c.Role == Role.Level && !c.IsEmpty).ToList();
        if (opening is null && closing is null && levels.Count != 1)
        {
            return Unless(LogLayout.Ledger, "no one column is the stock level. Name it with --opening or --closing.");
        }
        var isLevel = opening is null && closing is null;
        if (levels.Count == 1)
        {
            (opening, closing) = closing is null ? (opening, levels[0]) : (opening ?? levels[0], closing);
        }

        var received = Named("--received", _options.Received)
            ?? Only(Role.Received, "--received", "the units received");
        var sold = Demand(Role.UnitsSold, Role.Sold, Role.Takings) ?? (received is null ? Demand(Role.Quantity) : null);
        var perSale =
            _options.Layout is null && isLevel && received is null && _columns.Any(c => Vocabulary.Sale.In(c.Name));

        // Beside other items, "Open sandwich" and "Chicken stock" are items too.
        var mayBeItems =
            _options.Layout is null
            && (isLevel || levels.Count == 1 || closing is null || opening is null)
            && _free.Count(c => c.IsNumeric) > 2;
        if (perSale || (mayBeItems && sold is null && received is null))
        {
            return null;
        }
        if (sold is null && received is null)
        {
            throw Stop(
                "stock levels alone do not tell sales from deliveries. Name the units sold with --demand, or those received with --received."
            );
        }
        return new Shape(LogLayout.Ledger, _columns)
        {
            Key = Key(oneRowEach: _time is not null),
            Time = TimeOrRowOrder(allowed: true),
            Opening = opening,
            Closing = closing,
            IsLevel = isLevel,
            Received = received,
            Demand = sold,
            Adjustments = [.. _free.Where(c => c.Role is Role.Adjustment or Role.Loss && !c.IsEmpty)],
        };
    }

    // "Open" over ones and zeros says whether the shop was.
    private Column? Stock(Role role, string flag, string what) =>
        Only(role, flag, what) is { } found
        && !(
            found.Name.Folded == "open"
            && found.Probe.All(cell => cell is "0" or "1")
            && _free.All(c => c.Role != Role.Closing)
        )
            ? found
            : null;

    private Shape? ItemsAcross()
    {
        if (!Allows(LogLayout.ItemsAcross) || (_options.Layout is null && _options.Demand is not null))
        {
            return null;
        }

        // A column that is blank in the sample may be an item that starts later.
        var items = _free.Where(c => (c.IsNumeric || c.IsEmpty) && c.Header.Length > 0 && !IsBeside(c)).ToList();
        if (_time is null || items.Count == 0)
        {
            return Unless(
                LogLayout.ItemsAcross,
                "it needs a time column, which --time names, and a column of numbers for each item."
            );
        }
        var labels = KeyColumns.Labels(
            _free.Where(c => c.IsText || Vocabulary.Site.In(c.Name) && TimeColumns.Part(c.Header) < 0)
        );
        List<Column> key = _key
            ?? (!KeyColumns.AreDistinct(_table, [.. _time.All]) && KeyColumns.Site(labels) is { } site ? [site] : []);
        items.RemoveAll(key.Contains);
        var filled = items.FindAll(c => !c.IsEmpty);
        var measures = filled.FindAll(c => c.Role >= Role.Ordered);
        var hasProduct = _key is not null || KeyColumns.Product(labels) is not null;
        return
            _options.Layout is not null
            || (
                filled.Count >= 2
                && !hasProduct
                && (
                    measures.Count == 0
                    || (measures.Count == filled.Count && measures.DistinctBy(c => c.Role).Count() == 1)
                )
                && KeyColumns.AreDistinct(_table, [.. key, .. _time.All])
            )
            ? new Shape(LogLayout.ItemsAcross, _columns)
            {
                Key = key,
                Time = _time,
                Wide = items,
            }
            : null;

        static bool IsBeside(Column c) =>
            Vocabulary.NotAnItem.Are(c.Name)
            || Vocabulary.IsTotal(c.Header)
            || c.Name.Words is ["unnamed" or "is", _]
            || (
                c.Name.Words.Length == 1
                && (Vocabulary.Year.Are(c.Name) || Vocabulary.Month.Are(c.Name) || Vocabulary.Week.Are(c.Name))
            );
    }

    private Shape Sales()
    {
        var demand = Demand(Role.UnitsSold, Role.Sold, Role.Quantity, Role.Ordered);
        var perSale = _options.Layout is { } given
            ? given == LogLayout.Transactions
            : _columns.Any(c =>
                Vocabulary.Sale.In(c.Name)
                && !c.IsEmpty
                && (c.IsText || Vocabulary.IsCode(c.Name) || c.Name.Folded is "invoice" or "transaction")
            )
                || _time?.Clock is not null
                || _time
                    ?.Whole?.Probe.Select(cell => DateText.Read(cell)?.Seconds / 7200)
                    .OfType<int>()
                    .Distinct()
                    .Count() > 2;
        var counting = _options.Layout == LogLayout.Transactions;
        if (demand is null && Demand(Role.Takings) is { } takings)
        {
            demand =
                takings.IsWhole || !perSale ? takings
                : counting ? null
                : throw Stop(
                    $"{takings} looks like money. Name the units with --demand, or count each row as one unit with --layout transactions."
                );
        }

        if (demand is null && !counting && _free.Find(IsSpoiltQuantity) is { } text)
        {
            throw Stop(
                $"{text} holds {MessageText.Quote(text.Probe[0])}, which is not a number. Leave only numbers in it, or name the units sold with --demand."
            );
        }
        var key = Key(
            oneRowEach: !perSale
                && _time is not null
                && (demand is not null || _free.Any(c => c.IsNumeric && c.Role == Role.Unknown))
        );
        var unknown = _free
            .Except(key)
            .Where(c =>
                c.Header.Length > 0
                && (
                    c.IsEmpty
                        ? c.Role >= Role.UnitsSold
                        : c.IsNumeric && c.Role == Role.Unknown && (c.IsWhole || !perSale)
                )
            )
            .ToList();
        if (demand is null && !counting)
        {
            var oneRowEach = !perSale && (_time is null || KeyColumns.AreDistinct(_table, [.. key, .. _time.All]));
            if (unknown is [{ IsEmpty: false } only] && oneRowEach)
            {
                demand = only;
            }
            else if (
                unknown.Count > 0
                || _options.Layout == LogLayout.Sales
                || _time is null
                || (oneRowEach && _table.Sample.Count > 20)
            )
            {
                throw Stop(
                    "no column is clearly the units sold. Name it with --demand, or count each row as one unit with --layout transactions."
                );
            }
        }

        if (_options is { Demand: null, Layout: null } && _free.Find(IsDirection) is { } direction)
        {
            throw Stop(
                $"{direction} shows deliveries as well as sales. Export only the sales, or add --layout transactions to count every row as a sale."
            );
        }
        var layout = perSale || demand is null ? LogLayout.Transactions : LogLayout.Sales;
        var time = TimeOrRowOrder(allowed: layout == LogLayout.Sales && _columns.Count(c => !c.IsEmpty) == 1);
        return new Shape(layout, _columns)
        {
            Key = key,
            Time = time,
            Demand = demand,
        };
    }

    private TimeColumns? TimeOrRowOrder(bool allowed) =>
        _time
        ?? (
            _free.Find(c => c.IsText && Vocabulary.IsCalendar(c.Name)) is { } unread
                ? throw Stop(
                    $"{unread} holds {MessageText.Quote(unread.Probe[0])}, which is not a date. Write dates as 2024-01-31, or name another column with --time."
                )
            : allowed ? null
            : throw Stop("no column holds dates or periods. Name one with --time, or several as --time year,month.")
        );
}
