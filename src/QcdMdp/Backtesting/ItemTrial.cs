using QcdMdp.Adaptive;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>Every policy, run on one item.</summary>
internal sealed class ItemTrial
{
    /// <summary>The smoothing constant that textbooks and most planning tools start from.</summary>
    private const double UsualConstant = 0.1;

    private readonly DemandSeries _item;
    private readonly int _warmUp;
    private readonly InventorySettings _settings;

    // For each known period, the seasonal factor that the adaptive controller held before it was traded.
    private readonly List<double> _seasonalFactors = [];

    public ItemTrial(DemandSeries item, int warmUp, Plan adaptive, Plan? challenger)
    {
        _item = item;
        _warmUp = warmUp;
        _settings = adaptive.Scenario.Inventory!;
        Orders = new int?[item.Demand.Count];

        var controller = (AdaptiveController)adaptive.CreateController();
        Scores["adaptive"] = RunController(controller, (index, order) => Record(controller, index, order));
        if (challenger is not null)
        {
            Scores[NameOf(challenger)] = RunController(challenger.CreateController(), beforeLearning: null);
        }

        var practice = new OrdinaryPractice(item, warmUp, _settings);
        Smoothing = SmoothingConstants.ToDictionary(constant => constant, constant => practice.Smoothing(constant));
        Scores["static"] = practice.Static();
        Scores["smoothing"] = Smoothing[UsualConstant];
        Scores["seasonal-smoothing"] = practice.Smoothing(UsualConstant, _seasonalFactors);
    }

    /// <summary>The constants among which <c>best-smoothing</c> chooses in hindsight.</summary>
    public static IReadOnlyList<double> SmoothingConstants { get; } =
    [0.01, 0.02, 0.05, UsualConstant, 0.15, 0.2, 0.3, 0.4, 0.5];

    public OrderedDictionary<string, BacktestScore> Scores { get; } = [];

    /// <summary>The score of smoothing by its constant.</summary>
    public Dictionary<double, BacktestScore> Smoothing { get; }

    /// <summary>What the adaptive controller ordered at the start of each period that it traded.</summary>
    public int?[] Orders { get; }

    private static string NameOf(Plan challenger)
    {
        var type = challenger.Scenario.Controller.Type;
        return type == ControllerType.Adaptive ? "challenger" : MessageText.KebabCase(type);
    }

    // The callback is given the index and the order of each traded period, before the controller hears its outcome.
    private BacktestScore RunController(Controller controller, Action<int, int>? beforeLearning)
    {
        var shelf = new ScoredShelf(_item, _settings, _warmUp);
        var order = controller.Observe(shelf.Request()).Action;
        while (shelf.Trade(order) is { } period)
        {
            if (shelf.IsTrading)
            {
                beforeLearning?.Invoke((int)period.Step - 1, order);
            }

            order = controller.Observe(period).Action;
        }

        return shelf.Score;
    }

    private void Record(AdaptiveController controller, int index, int order)
    {
        Orders[index] = order;

        // The whole warm-up is adjusted by the factors held at its end.
        var firstUnrecorded = _seasonalFactors.Count == 0 ? 0 : index;
        for (var period = firstUnrecorded; period <= index; period++)
        {
            if (_item.Demand[period] is not null)
            {
                _seasonalFactors.Add(controller.FactorAt(period + 1, _item.Times?[period]));
            }
        }
    }
}
