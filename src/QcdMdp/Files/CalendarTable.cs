using QcdMdp.Calendars;

namespace QcdMdp.Files;

/// <summary>Reads a calendar's table. Any column that has no meaning of its own is a driver's.</summary>
internal sealed class CalendarTable
{
    /// <summary>The longest stretch that one row may be for: ten years.</summary>
    private const int MostDaysInRow = 3653;

    private static readonly (Use Use, string[] Headings)[] KnownHeadings =
    [
        (Use.Date, ["date", "day", "from", "start", "startdate", "week", "datum", "fecha", "data"]),
        (Use.Until, ["until", "to", "end", "enddate"]),
        (Use.Site, ["site", "store", "shop", "location"]),
        (Use.Item, [.. SmallTable.KeyHeadings]),
        (Use.Event, ["event"]),
        (Use.Closed, [DriverNames.Closed]),
        (Use.Factor, [DriverNames.Factor]),
        (Use.None, ["", "note", "comment", "weekday", .. SmallTable.IgnoredHeadings]),
    ];

    private readonly CalendarDays _days = new();
    private readonly Problems _problems;
    private readonly CalendarDates _dates;
    private string[] _header = [];
    private Use[] _uses = [];

    private CalendarTable(CalendarDates dates, Problems problems)
    {
        _dates = dates;
        _problems = problems;
    }

    private enum Use
    {
        Driver,
        None,
        Date,
        Until,
        Site,
        Item,
        Event,
        Closed,
        Factor,
    }

    public static ShopCalendar Load(string path, Problems problems) =>
        new(Parse(SmallTable.ReadText(path), Path.GetFileName(path), problems)) { FullPath = Path.GetFullPath(path) };

    public static CalendarDays Parse(string text, string name, Problems problems)
    {
        var rows = SmallTable.Rows(text, name, problems);
        var table = new CalendarTable(new CalendarDates(rows.SelectMany(row => row.Cells)), problems);
        foreach (var row in rows)
        {
            if (table._uses.Length == 0)
            {
                table.ReadHeader(row);
            }
            else if (row.FitsHeader(table._uses.Length, problems))
            {
                table.ReadRow(row);
            }
        }

        if (table._uses.Length == 0)
        {
            problems.Add(name, $"has no column named date. Start it with a header such as: date,item,promo,closed");
        }

        return table._days;
    }

    private static Use UseOf(string heading) =>
        Array.Find(KnownHeadings, known => known.Headings.Contains(DelimitedText.Normalise(heading))).Use;

    // A column that says only yes or no marks the days of one event.
    private static string? EventNamed(string? cell) =>
        YesOrNo.Read(cell) switch
        {
            null => cell,
            true => "the event",
            false => null,
        };

    // A row with no date column is a title above the table.
    private void ReadHeader(TableRow row)
    {
        var uses = Array.ConvertAll(row.Cells, UseOf);
        if (!uses.Contains(Use.Date))
        {
            return;
        }

        // Beside a date, a day or a week is only its name.
        var hasPlainDate = row.Cells.Any(heading => DelimitedText.Normalise(heading) == "date");
        Use Settled(string heading, Use use) =>
            hasPlainDate && DelimitedText.Normalise(heading) is "day" or "week" ? Use.None : use;

        uses = [.. row.Cells.Zip(uses, Settled)];
        (_header, _uses) = (row.Cells, uses);
        var meanings = new HashSet<string>();
        foreach (
            var (heading, use) in _header
                .Zip(uses)
                .Where(column => column.Second != Use.None)
                .Take(2 * DriverNames.MaxCount + KnownHeadings.Length)
        )
        {
            if (!meanings.Add(use == Use.Driver ? DelimitedText.Normalise(heading) : $"{use}"))
            {
                _problems.Add(
                    $"{row.Place}: column {MessageText.Quote(heading)}",
                    $"says the same as one before it. Keep one, and head the other notes."
                );
            }
            else if (use == Use.Driver)
            {
                _days.AddDriver(heading);
            }
        }

        if (uses.Count(Use.Driver) > DriverNames.MaxCount)
        {
            throw new ScenarioException(
                Invariant(
                    $"{row.Place} has {uses.Count(Use.Driver)} columns of drivers, "
                        + $"and the limit is {DriverNames.MaxCount}. Give each item a row of its own, and not a column."
                )
            );
        }
    }

    private void ReadRow(TableRow row)
    {
        var problemsBefore = _problems.Count;
        string? Cell(Use use) =>
            row.Cells.ElementAtOrDefault(Array.IndexOf(_uses, use)) is { Length: > 0 } cell ? cell : null;

        var drivers = new Dictionary<string, double>();
        for (var column = 0; column < Math.Min(row.Cells.Length, _uses.Length); column++)
        {
            if (_uses[column] == Use.Driver && Number(row, _header[column], row.Cells[column]) is { } value)
            {
                drivers[_header[column]] = value;
            }
        }

        var first = _dates.Read(Cell(Use.Date) ?? "", $"{row.Place}: date", _problems);
        var last = Cell(Use.Until) is { } until ? _dates.Read(until, $"{row.Place}: last date", _problems) : first;
        if (_problems.Count == problemsBefore && (last < first || last.DayNumber - first.DayNumber >= MostDaysInRow))
        {
            _problems.Add(
                row.Place,
                $"runs from {first:yyyy-MM-dd} until {last:yyyy-MM-dd}. It must end no sooner than it begins, "
                    + $"and within ten years."
            );
        }

        var key = string.Join('/', new[] { Cell(Use.Site), Cell(Use.Item) }.OfType<string>());
        var said = new CalendarRow(first)
        {
            Key = key.Length == 0 ? null : key,
            Drivers = drivers,
            Event = EventNamed(Cell(Use.Event)),
            Closed = Number(row, DriverNames.Closed, Cell(Use.Closed)) is { } closed ? closed != 0 : null,
            Factor = Factor(row, Cell(Use.Factor)),
        };
        for (var day = first.DayNumber; day <= last.DayNumber && _problems.Count == problemsBefore; day++)
        {
            _days.Add(said with { Date = DateOnly.FromDayNumber(day) }, row.Place, _problems);
        }
    }

    // Neither 20% nor "no" has only one meaning here.
    private double? Factor(TableRow row, string? cell)
    {
        var factor = cell is null ? null : row.Number(cell);
        if (cell is not null && factor is null)
        {
            _problems.Add(
                $"{row.Place}: factor",
                $"is {MessageText.Quote(cell)}, but must be a plain number, or blank. For 20% more, give 1.2."
            );
        }

        return factor;
    }

    // Null for a blank, and for a cell that is refused.
    private double? Number(TableRow row, string heading, string? cell)
    {
        if (string.IsNullOrEmpty(cell))
        {
            return null;
        }

        var number = YesOrNo.Read(cell) is { } isYes
            ? (isYes ? 1 : 0)
            : row.Number(DriverNames.WithoutSigns(cell).ToString());
        if (number is null)
        {
            _problems.Add(
                $"{row.Place}: {MessageText.OneLine(heading)}",
                $"is {MessageText.Quote(cell)}, but must be a plain number, yes or no, or blank. "
                    + $"A name belongs under event or notes."
            );
        }

        return number;
    }
}
