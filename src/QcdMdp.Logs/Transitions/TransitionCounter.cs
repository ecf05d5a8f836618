using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Transitions;

/// <summary>Adds observations to the summary. They must come in order for each key, and once each.</summary>
internal sealed class TransitionCounter(SummaryBuilder summary)
{
    private readonly KeyTracker _keys = new();
    private bool _hasTimes;
    private DateTime _earliest = DateTime.MaxValue;
    private DateTime _latest = DateTime.MinValue;

    /// <summary>How many have been counted.</summary>
    public long Observations { get; private set; }

    public void Count(in Observation observation, string file, long line)
    {
        Observations++;
        if (Observations <= SummaryBuilder.MaxShown)
        {
            Show(in observation, line);
        }

        var progress = _keys.GetOrAdd(observation.Key, file, line);
        if (observation.Reset)
        {
            summary.Count(Irregularity.Resets);
            progress.LastStep = observation.Step;
        }
        else if (observation.Action is null)
        {
            summary.Count(Irregularity.Requests);
        }
        else if (observation.Step <= progress.LastStep)
        {
            summary.Count(Irregularity.Duplicates);
        }
        else
        {
            CountTransition(in observation, progress);
        }
    }

    public LogSummary Summarise()
    {
        var periods = _keys.All.Select(progress => progress.Periods).DefaultIfEmpty().Max();
        var items = _keys.All.Select(progress => new ItemTotal(progress.Key, progress.UnitsSold)).ToList();
        return summary.Build(LogLayout.Transitions, items, periods) with
        {
            First = _hasTimes ? DateOnly.FromDateTime(_earliest) : null,
            Last = _hasTimes ? DateOnly.FromDateTime(_latest) : null,
        };
    }

    private void Show(in Observation observation, long line) =>
        summary.ShowRow(
            new RowReading(line)
            {
                Key = observation.Key,
                Time = Invariant($"{observation.Step}"),
                Units = observation.Action is null ? null : TransitionSeries.UnitsSold(in observation),
            }
        );

    private void CountTransition(in Observation transition, KeyProgress progress)
    {
        var steps = progress.HasStarted ? transition.Step - progress.LastStep : 1;
        progress.LastStep = transition.Step;
        progress.Periods += steps;

        var sold = TransitionSeries.UnitsSold(in transition);
        progress.UnitsSold += Math.Max(0, sold);
        summary.Count(Irregularity.MissingPeriods, steps - 1);
        summary.CountIf(TransitionSeries.IsStockOut(in transition), Irregularity.StockOuts);
        summary.CountIf(sold < 0, Irregularity.UnbalancedRows);
        if (transition.Time is { } time)
        {
            IncludeTime(time.DateTime);
        }
    }

    private void IncludeTime(DateTime time)
    {
        _hasTimes = true;
        _earliest = time < _earliest ? time : _earliest;
        _latest = time > _latest ? time : _latest;
    }
}
