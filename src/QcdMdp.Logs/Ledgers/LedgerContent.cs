using QcdMdp.Inventory;
using QcdMdp.Logs.Entries;
using QcdMdp.Logs.Files;
using QcdMdp.Logs.Reading;

namespace QcdMdp.Logs.Ledgers;

/// <summary>A stock ledger as transitions, period by period and within a period by key.</summary>
internal sealed class LedgerContent : LogContent
{
    private readonly List<Transition> _transitions = [];
    private readonly List<DemandSeries> _series = [];
    private readonly IReadOnlyList<TableSection> _sections;
    private readonly Timeline _timeline;
    private readonly SummaryBuilder _summary;
    private int? _lastYielded;
    private long _totalPeriods;

    public LedgerContent(LogEntries entries, ReadContext context)
    {
        _sections = entries.Sections;
        _timeline = entries.Timeline;
        _summary = context.Summary;
        var balancer = new LedgerBalancer(entries, context);
        foreach (var (key, itemEntries) in entries.ByKey.OrderBy(item => item.Key, StringComparer.Ordinal))
        {
            var periods = balancer.Balance(key, itemEntries);
            if (periods.Count > 0)
            {
                AddSeries(key, periods);
                AddTransitions(key, periods);
            }
        }

        if (_transitions.Count == 0)
        {
            throw _summary.NoUsableRows(entries.Name);
        }

        // Unlike List.Sort this is stable, so the keys stay in order.
        _transitions = [.. _transitions.OrderBy(transition => transition.Period)];
    }

    public override LogLayout Layout => LogLayout.Ledger;

    private LogFile FirstFile => _sections[0].File;

    public override LogSummary Summary() => _timeline.Summarise(_summary, Layout, _series.Count);

    public override IReadOnlyList<DemandSeries> Series() => _series;

    public override IEnumerable<Observation> Observations()
    {
        for (var i = 0; i < _transitions.Count; i++)
        {
            FirstFile.ThrowIfCancelled();
            _lastYielded = i;
            yield return _transitions[i].Observation;
        }
    }

    public override void RejectLast(string reason)
    {
        if (_lastYielded is not { } index)
        {
            throw NothingToReject();
        }

        var transition = _transitions[index];
        _summary.Reject(_sections[transition.SectionIndex].Name, transition.Line, reason);
    }

    private void AddSeries(string key, List<LedgerPeriod> periods)
    {
        var firstPeriod = periods[0].Index;
        var periodCount = periods[^1].Index - firstPeriod + 1;
        _totalPeriods += periodCount;
        Limits.CheckPeriods(_sections[0].Name, key, periodCount, _totalPeriods);

        var demand = new int?[periodCount];
        foreach (var period in periods)
        {
            var sold = period.Balance.Sold;
            demand[period.Index - firstPeriod] = double.IsNaN(sold) ? null : (int)sold;
        }

        var stockOuts = periods.Count(period => period.Balance.Closing == 0);
        _summary.Count(Irregularity.StockOuts, stockOuts);
        _summary.Count(Irregularity.MissingPeriods, periodCount - periods.Count);
        _summary.AddUnits(demand.Sum(units => (long)(units ?? 0)));
        _series.Add(
            new DemandSeries(key, demand)
            {
                Offset = firstPeriod,
                Times = _timeline.StartTimes(firstPeriod, periodCount),
                StockOuts = stockOuts,
            }
        );
    }

    private void AddTransitions(string key, List<LedgerPeriod> periods)
    {
        foreach (var (index, balance, entry) in periods)
        {
            if (!balance.IsComplete)
            {
                _summary.Count(Irregularity.OpenEnds);
                continue;
            }

            var step = index - periods[0].Index + 1;
            var observation = balance.ToObservation(key, step) with { Time = _timeline.StartTime(index) };
            _transitions.Add(new Transition(observation, index, entry.SectionIndex, entry.Line));
        }
    }

    private readonly record struct Transition(Observation Observation, int Period, int SectionIndex, int Line);
}
