using System.Diagnostics.CodeAnalysis;
using QcdMdp.Adaptive;
using QcdMdp.Fitting;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>A controller trading one item, in stretches between which its plan can be replaced.</summary>
internal sealed class ControllerTrial
{
    private readonly DemandSeries _item;
    private readonly Timeline _timeline;
    private readonly InventorySettings _settings;
    private readonly int _warmUp;
    private ScoredShelf _shelf;
    private Controller _controller;

    // The last period traded, which the controller has yet to hear of. So a new plan also shapes the next order.
    private Observation _unreported;
    private int _nextIndex;

    public ControllerTrial(DemandSeries item, InventorySettings settings, int warmUp, Plan plan, Timeline timeline)
    {
        _settings = settings;
        _item = item;
        _timeline = timeline;
        _warmUp = warmUp;
        StartAgain(plan);
        Seen = SalesRecord.EmptyFor(item, timeline);
        Orders = new int?[item.Demand.Count];
        Forecasts = new float?[item.Demand.Count];
        RanOut = new bool[item.Demand.Count];
    }

    /// <summary>What the controller has been told: whole demand in the warm-up, and then only its own sales.</summary>
    public SalesRecord Seen { get; }

    /// <summary>What it ordered at the start of each period that it traded.</summary>
    public int?[] Orders { get; }

    /// <inheritdoc cref="BacktestItem.Forecasts"/>
    public float?[] Forecasts { get; }

    /// <inheritdoc cref="BacktestItem.RanOut"/>
    public bool[] RanOut { get; }

    /// <summary>
    /// For each known period, the seasonal factor that an adaptive controller held before trading it.
    /// </summary>
    public List<double> SeasonalFactors { get; } = [];

    public BacktestScore Score => _shelf.Score;

    /// <summary>Goes back to the item's first period. Nothing may have been traded yet.</summary>
    [MemberNotNull(nameof(_shelf), nameof(_controller))]
    public void StartAgain(Plan plan)
    {
        _shelf = new ScoredShelf(_item, _settings, _warmUp);
        _controller = plan.CreateController(_item.Key);
        _unreported = _shelf.Request();
        _nextIndex = 0;
    }

    public void ChangePlan(Plan plan) => _controller = plan.RestoreController(_item.Key, _controller.Save());

    /// <summary>Trades on, up to but not including a period of the log.</summary>
    public void TradeUntil(int endPeriod)
    {
        for (; _nextIndex < _item.Demand.Count; _nextIndex++)
        {
            var period = _timeline.PeriodOf(_item, _nextIndex);
            if (period >= endPeriod)
            {
                return;
            }

            if (_item.Demand[_nextIndex] is not null)
            {
                Trade(_nextIndex, period);
            }
        }
    }

    private void Trade(int index, int period)
    {
        if (_shelf.IsAboutToTrade && _controller is AdaptiveController adaptive)
        {
            adaptive.StartReviewsAt(_unreported.Step);
        }

        var decision = _controller.Observe(_unreported);
        _unreported = _shelf.Trade(decision.Action)!.Value;
        Forecasts[index] = index == 0 ? null : (float?)decision.Forecast;
        RanOut[index] = _shelf.Lost > 0;
        if (!_unreported.Closed)
        {
            Seen.Add(
                period,
                index,
                _unreported.Demand ?? _unreported.UnitsSold,
                _unreported.HidesDemand && !_settings.Backorders
            );
        }

        if (_shelf.IsTrading)
        {
            Orders[index] = decision.Action;
            RecordSeasonalFactors(index);
        }
    }

    private void RecordSeasonalFactors(int lastIndex)
    {
        if (_controller is not AdaptiveController adaptive)
        {
            return;
        }

        // The whole warm-up is adjusted by the factors held at its end.
        for (var index = SeasonalFactors.Count == 0 ? 0 : lastIndex; index <= lastIndex; index++)
        {
            if (_item.Demand[index] is not null)
            {
                SeasonalFactors.Add(adaptive.FactorAt(index + 1, _item.Times?[index]));
            }
        }
    }
}
