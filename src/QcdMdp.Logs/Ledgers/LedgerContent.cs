using QcdMdp.Forecasting;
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
    private readonly Dictionary<string, DemandSeries> _withDrivers;
    private readonly IReadOnlyList<TableSection> _sections;
    private readonly Timeline _timeline;
    private readonly SummaryBuilder _summary;
    private readonly bool _customersWait;
    private int? _lastYielded;
    private long _totalPeriods;

    public LedgerContent(LogEntries entries, ReadContext context)
    {
        _sections = entries.Sections;
        _timeline = entries.Timeline;
        _summary = context.Summary;
        _customersWait = context.Options.Backorders;
        var balancer = new LedgerBalancer(entries, context);
        foreach (var (key, itemEntries) in entries.ByKey.OrderBy(item => item.Key, StringComparer.Ordinal))
        {
            var periods = balancer.Balance(key, itemEntries);
            if (periods.Count > 0)
            {
                AddItem(key, periods, itemEntries);
            }
        }

        if (_transitions.Count == 0)
        {
            throw _summary.NoUsableRows(entries.Name);
        }

        DriverColumn.AddAll(_series, entries, context);
        _withDrivers = _series.Where(series => series.Drivers.Count > 0).ToDictionary(series => series.Key);

        // Unlike List.Sort this is stable, so the keys stay in order.
        _transitions = [.. _transitions.OrderBy(transition => transition.Period)];
    }

    public override LogLayout Layout => LogLayout.Ledger;

    private LogFile FirstFile => _sections[0].File;

    private List<ItemTotal> Totals => field ??= [.. _series.Select(Timeline.TotalOf)];

    public override LogSummary Summary() => _timeline.Summarise(_summary, Layout, Totals);

    public override IReadOnlyList<DemandSeries> Series() => _series;

    public override IEnumerable<Observation> Observations()
    {
        for (var i = 0; i < _transitions.Count; i++)
        {
            FirstFile.ThrowIfCancelled();
            _lastYielded = i;
            var observation = _transitions[i].Observation;
            yield return _withDrivers
                .GetValueOrDefault(observation.Key)
                ?.WithDrivers(in observation, Forecaster.MaxHorizon)
                ?? observation;
        }
    }

    public override void Reject(string file, long line, string reason) => _summary.Reject(file, line, reason);

    public override (string File, long Line) LastRow()
    {
        if (_lastYielded is not { } index)
        {
            throw NothingToReject();
        }

        var transition = _transitions[index];
        return (_sections[transition.SectionIndex].Name, transition.Line);
    }

    private void AddItem(string key, List<LedgerPeriod> periods, List<Entry> entries)
    {
        var firstPeriod = periods[0].Index;
        var periodCount = periods[^1].Index - firstPeriod + 1;
        _totalPeriods += periodCount;
        Limits.CheckPeriods(_sections[0].Name, key, periodCount, _totalPeriods);

        var (sales, demand) = (new int?[periodCount], new int?[periodCount]);
        var rounding = new CarriedRounding();
        var marks = new PeriodMarks(entries, _timeline, firstPeriod, periodCount);
        foreach (var (index, balance, _) in periods)
        {
            var sold = rounding.Next(balance.Sold);
            var period = index - firstPeriod;
            sales[period] = double.IsNaN(sold) ? null : (int)sold;
            var whole = marks.WholeDemand(period, sales[period]);
            demand[period] = whole ?? sales[period];
            if (balance.IsStockOut && !_customersWait && whole is null)
            {
                marks.MarkStockOut(period);
            }
        }

        _summary.Count(Irregularity.StockOuts, marks.StockOuts);
        _summary.Count(Irregularity.MissingPeriods, periodCount - periods.Count);
        var series = new DemandSeries(key, demand)
        {
            Offset = firstPeriod,
            Times = _timeline.StartTimes(firstPeriod, periodCount),
            Closed = marks.Closed,
            InStock = marks.InStock,
            StockOuts = marks.StockOuts,
        };
        _series.Add(series);
        AddTransitions(series, periods, sales);
    }

    private void AddTransitions(DemandSeries series, List<LedgerPeriod> periods, int?[] sales)
    {
        foreach (var (index, balance, entry) in periods)
        {
            if (!balance.IsComplete)
            {
                _summary.Count(Irregularity.OpenEnds);
                continue;
            }

            var period = index - series.Offset;
            var observation = balance.ToObservation(
                series.Key,
                step: period + 1,
                sales[period]!.Value,
                _customersWait
            ) with
            {
                Time = _timeline.StartTime(index),
                Closed = series.Closed?[period] ?? false,

                // An empty shelf speaks for itself.
                InStock = balance.IsStockOut || (series.InStock?[period] ?? true),
            };
            observation =
                series.Demand[period] > sales[period]
                    ? observation with
                    {
                        Demand = series.Demand[period],
                    }
                    : observation;
            _transitions.Add(new Transition(observation, index, entry.SectionIndex, entry.Line));
        }
    }

    private readonly record struct Transition(Observation Observation, int Period, int SectionIndex, int Line);
}
