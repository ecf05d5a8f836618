namespace QcdMdp.Calendars;

/// <summary>A calendar's rows, checked and laid out for a step to look up without allocating.</summary>
/// <remarks>
/// It is filled once, and only read from then on. Of each field, the narrowest scope that states it holds.
/// </remarks>
internal sealed class CalendarDays
{
    /// <summary>Two years of 5,000 items, in some hundreds of megabytes.</summary>
    public const int MaxRows = 4_000_000;

    // A row's numbers are its factor, 1 if it is closed, and then its drivers. What it does not state is NaN.
    private const int FactorColumn = 0;
    private const int ClosedColumn = 1;
    private const int FirstDriverColumn = 2;
    private const int DaysInWeek = 7;

    private readonly Dictionary<long, (int Scope, int Day, double[] Numbers)> _rows = [];
    private readonly Dictionary<(string Name, int Scope), SortedSet<int>> _events = [];
    private readonly List<string> _drivers = [];

    // These are about the rows that have a factor or a driver.
    private int? _firstDayWithFigures;
    private bool _areWeeksApart = true;
    private bool _areFirstOfMonths = true;

    public CalendarScopes Scopes { get; } = new();

    public IReadOnlyList<string> Drivers => _drivers;

    public DateOnly? LastDate { get; private set; }

    /// <summary>The days of each named event, for each scope that has it.</summary>
    public IReadOnlyDictionary<(string Name, int Scope), SortedSet<int>> Events => _events;

    /// <summary>A driver's column, whatever the case and punctuation of its name. Null if it has none.</summary>
    public int? ColumnOf(string driver)
    {
        var index = _drivers.IndexOf(driver);
        index = index >= 0 ? index : _drivers.FindIndex(known => DriverNames.AreSame(known, driver));
        return index < 0 ? null : FirstDriverColumn + index;
    }

    /// <returns>The driver's column.</returns>
    public int AddDriver(string driver)
    {
        if (ColumnOf(driver) is null)
        {
            _drivers.Add(driver);
        }

        return ColumnOf(driver)!.Value;
    }

    public void Add(CalendarRow row, string place, Problems problems)
    {
        if (_rows.Count == MaxRows)
        {
            throw new ScenarioException(
                Invariant($"{place} is past the limit of {MaxRows} rows. Leave out the oldest days.")
            );
        }

        row = row.Factor == 0 ? row with { Factor = null, Closed = true } : row;
        var (scope, day) = (Scopes.Add(row.Key), row.Date.DayNumber);
        var numbers = NumbersOf(row, place, problems);
        var isNewEvent = row.Event is { } name && AddEvent(name.Trim(), scope, day);
        LastDate = LastDate > row.Date ? LastDate : row.Date;
        if (row.Factor is not null || row.Drivers?.Count > 0)
        {
            _firstDayWithFigures ??= day;
            _areWeeksApart &= (day - _firstDayWithFigures) % DaysInWeek == 0;
            _areFirstOfMonths &= row.Date.Day == 1;
        }

        // A day may have several rows if each says something new, and none says otherwise than another.
        var earlier = _rows.GetValueOrDefault(CalendarScopes.Place(scope, day)).Numbers;
        if (
            earlier is not null
            && !TryMerge(earlier, numbers, isNewEvent, repeatsEvent: row.Event is not null && !isNewEvent)
        )
        {
            var items = row.Key is null ? "all items" : MessageText.Quote(row.Key);
            problems.Add(place, $"repeats {row.Date:yyyy-MM-dd} for {items}. Give each item one row a day.");
        }

        _rows[CalendarScopes.Place(scope, day)] = (scope, day, numbers);
    }

    /// <summary>A driver's mean over a period. NaN if none of its days states it.</summary>
    /// <param name="scopes">The item's.</param>
    /// <param name="column">The driver's.</param>
    /// <param name="days">The period.</param>
    /// <param name="usual">What holds on a day that does not state it. With NaN, such a day is left out.</param>
    public double MeanOf(int[] scopes, int column, DaySpan days, double usual)
    {
        var (sum, stated) = (0.0, 0);
        for (var day = days.First; day < days.End; day++)
        {
            if (NumberOn(scopes, column, day) is var number and not double.NaN)
            {
                sum += number;
                stated++;
            }
        }

        // A calendar that is kept by the week or the month has one row for the whole of such a period, on its first
        // day.
        var isKeptByPeriod = days.Count == DaysInWeek ? _areWeeksApart : _areFirstOfMonths;
        isKeptByPeriod &= days.Count > 1 && !double.IsNaN(NumberOn(scopes, column, days.First));
        var isWhole = stated == 0 || isKeptByPeriod || double.IsNaN(usual);
        return isWhole ? sum / stated : (sum + ((days.Count - stated) * usual)) / days.Count;
    }

    /// <summary>The planner's factor over a period. NaN if there is none.</summary>
    public double FactorOf(int[] scopes, DaySpan days) => MeanOf(scopes, FactorColumn, days, usual: 1);

    /// <summary>The share of a period's days that are closed.</summary>
    public double ShareClosed(int[] scopes, DaySpan days)
    {
        var closed = 0.0;
        for (var day = days.First; day < days.End; day++)
        {
            closed += NumberOn(scopes, ClosedColumn, day) == 1 ? 1 : 0;
        }

        return closed / Math.Max(1, days.Count);
    }

    /// <summary>Rows that make this calendar again.</summary>
    public IEnumerable<CalendarRow> ToRows()
    {
        foreach (var (scope, day, numbers) in _rows.Values)
        {
            var values = _drivers.Zip(numbers.Skip(FirstDriverColumn)).Where(driver => !double.IsNaN(driver.Second));
            yield return new CalendarRow(DaySpan.DateOf(day))
            {
                Key = Scopes.Names[scope],
                Factor = double.IsNaN(numbers[FactorColumn]) ? null : numbers[FactorColumn],
                Closed = double.IsNaN(numbers[ClosedColumn]) ? null : numbers[ClosedColumn] == 1,
                Drivers = values.ToDictionary(),
            };
        }

        foreach (var ((name, scope), days) in _events)
        {
            foreach (var day in days)
            {
                yield return new CalendarRow(DaySpan.DateOf(day)) { Key = Scopes.Names[scope], Event = name };
            }
        }
    }

    // Rows for different events may repeat the day's numbers. Other rows must each have columns of their own.
    private static bool TryMerge(double[] earlier, double[] later, bool isNewEvent, bool repeatsEvent)
    {
        var fits = !repeatsEvent;
        for (var column = 0; column < earlier.Length; column++)
        {
            var isStatedTwice = !double.IsNaN(earlier[column]) && !double.IsNaN(later[column]);
            fits &= !isStatedTwice || (isNewEvent && earlier[column] == later[column]);
            later[column] = double.IsNaN(later[column]) ? earlier[column] : later[column];
        }

        return fits;
    }

    private bool AddEvent(string name, int scope, int day)
    {
        _events.TryAdd((name, scope), []);
        return _events[(name, scope)].Add(day);
    }

    private double[] NumbersOf(CalendarRow row, string place, Problems problems)
    {
        var values = (row.Drivers ?? DriverValues.None)
            .Select(driver => (Column: AddDriver(driver.Key), driver.Value))
            .ToList();
        var numbers = new double[FirstDriverColumn + _drivers.Count];
        Array.Fill(numbers, double.NaN);
        numbers[FactorColumn] = row.Factor ?? double.NaN;
        numbers[ClosedColumn] = row.Closed is { } isClosed ? (isClosed ? 1 : 0) : double.NaN;
        problems.CheckRange($"{place}: factor", row.Factor, 0, DriverNames.MaxFactor);
        foreach (var (column, value) in values)
        {
            numbers[column] = value;
            problems.CheckRange(
                $"{place}: {MessageText.OneLine(_drivers[column - FirstDriverColumn])}",
                value,
                -DriverNames.MaxValue,
                DriverNames.MaxValue
            );
        }

        return numbers;
    }

    private double NumberOn(int[] scopes, int column, int day)
    {
        foreach (var scope in scopes)
        {
            if (
                _rows.TryGetValue(CalendarScopes.Place(scope, day), out var row)
                && column < row.Numbers.Length
                && !double.IsNaN(row.Numbers[column])
            )
            {
                return row.Numbers[column];
            }
        }

        return double.NaN;
    }
}
