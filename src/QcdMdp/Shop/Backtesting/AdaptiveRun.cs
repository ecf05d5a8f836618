using QcdMdp.Fitting;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>
/// The adaptive controller on all items of a backtest. They trade side by side, and now and then their seasons and
/// priors are fitted again, from nothing but what they have sold.
/// </summary>
internal sealed class AdaptiveRun
{
    private readonly Scenario _scenario;
    private readonly int _warmUp;
    private readonly ParallelOptions _parallel;

    public AdaptiveRun(IReadOnlyList<DemandSeries> series, Scenario scenario, int warmUp, ParallelOptions parallel)
    {
        _warmUp = warmUp;
        _parallel = parallel;
        Timeline = new Timeline(series);
        _scenario = scenario.AsAdaptive() with { Calendar = WithClosuresOfPeriods(scenario.Calendar, Timeline) };
        StartingCycle = scenario.Seasonality;
        var plan = _scenario.Plan(progress: null, parallel.CancellationToken);
        Trials =
        [
            .. series.Select(item => new ControllerTrial(
                item,
                plan.For(item.Key).Scenario.Inventory!,
                warmUp,
                plan,
                Timeline
            )),
        ];
    }

    public Timeline Timeline { get; }

    /// <summary>One for each series.</summary>
    public ControllerTrial[] Trials { get; }

    /// <summary>The scenario's cycle, or else the weekdays or months that the warm-up showed.</summary>
    public Seasonality? StartingCycle { get; private set; }

    public void Trade(bool fits, IProgress<double>? progress)
    {
        var panel = new SalesPanel(Timeline, [.. Trials.Select(trial => trial.Seen)], _scenario, _parallel);
        var refits = fits && _scenario.Learned is null ? RefitSchedule.From(_warmUp, Timeline) : [];
        foreach (var period in refits)
        {
            Parallel.ForEach(Trials, _parallel, trial => trial.TradeUntil(period));
            var learned = panel.Fit(endPeriod: period);
            var plan = (_scenario with { Learned = learned }).Plan(progress: null, _parallel.CancellationToken);
            if (period == _warmUp)
            {
                // The warm-up is free to be seen in full, so it is learned again with its seasons taken out.
                StartingCycle ??= ShortCycleOf(learned);
                Parallel.ForEach(Trials, _parallel, trial => trial.StartAgain(plan));
            }
            else
            {
                Parallel.ForEach(Trials, _parallel, trial => trial.ChangePlan(plan));
            }

            progress?.Report((double)period / Timeline.Count);
        }

        Parallel.ForEach(Trials, _parallel, trial => trial.TradeUntil(Timeline.Count));
        progress?.Report(1);
    }

    // A closed day that the log leaves out is not traded, so the next period must not be taken for it.
    private static ShopCalendar? WithClosuresOfPeriods(ShopCalendar? calendar, Timeline timeline)
    {
        if (calendar is null || timeline.Period != PeriodLength.Day)
        {
            return calendar;
        }

        var days = Enumerable.Range(0, timeline.Count).Select(timeline.DateOf).ToHashSet();
        return new ShopCalendar(
            calendar
                .Days.ToRows()
                .Select(row => days.Contains(row.Date) ? row : row with { Closed = null, Factor = null })
        );
    }

    private static Seasonality? ShortCycleOf(LearnedDemand learned)
    {
        var season = learned.SeasonOf(key: null);
        var factors = season?.Weekdays ?? season?.Months;
        return factors is null ? null : new Seasonality { Period = factors.Length, Factors = factors };
    }
}
