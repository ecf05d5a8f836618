using QcdMdp.Calendars;
using QcdMdp.Inventory;
using static QcdMdp.Fitting.FitTuning.Effects;

namespace QcdMdp.Fitting;

/// <summary>
/// Tries events, holidays, feasts and fixed days, with the days around them, and keeps what a log bears out.
/// </summary>
internal sealed class OccasionFit
{
    /// <summary>The most named events that are tried: a limit on work.</summary>
    private const int MostEvents = 1000;

    private static readonly DaysAround Itself = new(0, 0);
    private static readonly DaysAround[] Weeks = [new(-7, -1), new(1, 7)];

    /// <summary>Single days come before weeks, which would smear a peak.</summary>
    private static readonly DaysAround[] DaysAndWeeks =
    [
        .. new[] { -1, 1, -2, 2, -3, 3, -4, -5, -6, -7 }.Select(day => new DaysAround(day, day)),
        .. Weeks,
    ];

    private readonly IReadOnlyList<EffectSales> _items;
    private readonly Timeline _timeline;
    private readonly int _endPeriod;
    private readonly int[] _allItems;
    private readonly Dictionary<int, int[]> _itemsByScope;
    private readonly List<OccasionTrial> _trials = [];

    public OccasionFit(IReadOnlyList<EffectSales> items, Scenario scenario, Timeline timeline, int endPeriod)
    {
        _items = items;
        _timeline = timeline;
        _endPeriod = endPeriod;
        _allItems = [.. Enumerable.Range(0, items.Count)];
        var scopes = scenario.Calendar?.Days.Scopes ?? new CalendarScopes();
        _itemsByScope = _allItems
            .SelectMany(item => scopes.Of(items[item].Item.Record.Key), (item, scope) => (item, scope))
            .GroupBy(pair => pair.scope, pair => pair.item)
            .ToDictionary(scope => scope.Key, scope => scope.ToArray());
        if (timeline.Period is not null && items.Count > 0)
        {
            ListTrials(Feasts.All(scenario.Calendar?.Days, scenario.Holidays));
        }
    }

    /// <summary>True if there is nothing to try, as in a log with no dates.</summary>
    public bool IsEmpty => _trials.Count == 0;

    /// <summary>How much each occasion that is tried now does.</summary>
    public double[] Sizes => [.. _trials.Select(trial => trial.MeanSize)];

    /// <summary>Fits each occasion in turn to what the others leave.</summary>
    /// <returns>True if any matters.</returns>
    public bool Step(bool triesFixedDays, CancellationToken cancellationToken)
    {
        var commonVariance = CommonNoise.VarianceOf(_items);
        var repeats = new OccasionTrial.Repeats[_items.Count];
        foreach (var trial in _trials.Where(trial => triesFixedDays || !trial.IsFixedDay))
        {
            cancellationToken.ThrowIfCancellationRequested();
            trial.Fit(_items, commonVariance, repeats);
        }

        return _trials.Exists(trial => trial.Matters);
    }

    public List<LearnedOccasion> Result() =>
        [.. _trials.Where(trial => trial.Matters).Select(trial => trial.Result(_items))];

    // Where two fall on the same days, the first takes the effect. So the likelier come first.
    private void ListTrials(List<Feast> all)
    {
        // A month's sales show too little of a single day to try feasts that nobody has named.
        var tried = all.Where(feast => feast.IsNamed || _timeline.Period != PeriodLength.Month);
        var feasts = tried.GroupBy(feast => feast.Name, StringComparer.OrdinalIgnoreCase).Take(MostEvents).ToList();
        foreach (var feast in feasts)
        {
            Add(feast, Itself, feast.First().IsNamed ? ChanceIfNamed : ChanceNearFeast);
        }

        // Longer periods leave a fixed day to the time of year.
        if (_timeline.Period == PeriodLength.Day)
        {
            AddFixedDays();
        }

        foreach (var days in _timeline.Period == PeriodLength.Day ? DaysAndWeeks : Weeks)
        {
            feasts.ForEach(feast => Add(feast, days, ChanceNearFeast));
        }
    }

    private void Add(IGrouping<string, Feast> ofOneName, DaysAround days, double chance)
    {
        var logged = new DaySpan(
            _timeline.DaysOf(0).First,
            _timeline.DaysOf(_endPeriod - 1).End - _timeline.DaysOf(0).First
        );
        var times = ofOneName
            .SelectMany(
                feast => feast.Times.Select(days.Of).Where(time => time.Overlap(logged) > 0),
                (feast, time) => (feast.Scope, Days: time)
            )
            .GroupBy(time => time.Days, time => _itemsByScope.GetValueOrDefault(time.Scope, []))
            .Select(time => new OccasionTrial.Time(
                _timeline.PeriodsIn(time.Key, _endPeriod),
                [.. time.SelectMany(items => items)]
            ))
            .Where(time => time.Periods.Length > 0)
            .ToList();
        if (times.Count > 0)
        {
            _trials.Add(new OccasionTrial(ofOneName.Key, days, chance, times));
        }
    }

    // One year cannot tell a day from a chance event on it.
    private void AddFixedDays()
    {
        var periodsByDay = Enumerable
            .Range(0, _endPeriod)
            .ToLookup(period => (_timeline.DateOf(period).Month, _timeline.DateOf(period).Day));
        foreach (var (name, day) in Feasts.FixedDays.Where(day => periodsByDay[day.Value].Count() > 1))
        {
            var times = periodsByDay[day].Select(period => new OccasionTrial.Time([(period, 1)], _allItems));
            _trials.Add(new OccasionTrial(name, Itself, ChanceOfFixedDay, [.. times]) { IsFixedDay = true });
        }
    }
}
