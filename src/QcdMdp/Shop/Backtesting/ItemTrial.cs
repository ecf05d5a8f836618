using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Backtesting;

/// <summary>One item's score under every policy, once the adaptive controller has traded it.</summary>
internal sealed class ItemTrial
{
    /// <summary>The smoothing constant that textbooks and most planning tools start from.</summary>
    private const double UsualConstant = 0.1;

    public ItemTrial(DemandSeries item, int warmUp, InventorySettings settings, ControllerTrial adaptive)
    {
        var practice = new OrdinaryPractice(item, warmUp, settings);
        Smoothing = SmoothingConstants.ToDictionary(constant => constant, constant => practice.Smoothing(constant));
        InformedSmoothing = InformedConstants.ToDictionary(constant => constant, practice.InformedSmoothing);
        Static = practice.Static();
        SeasonalSmoothing = practice.Smoothing(UsualConstant, adaptive.SeasonalFactors);
        Adaptive = adaptive.Score;
    }

    /// <summary>The constants among which <c>best-smoothing</c> chooses in hindsight.</summary>
    public static IReadOnlyList<double> SmoothingConstants { get; } =
    [0.01, 0.02, 0.05, UsualConstant, 0.15, 0.2, 0.3, 0.4, 0.5];

    /// <summary>Those among which <c>informed-smoothing</c> does.</summary>
    public static IReadOnlyList<double> InformedConstants { get; } = [0.02, 0.05, UsualConstant, 0.2, 0.3];

    /// <summary>By the constant.</summary>
    public Dictionary<double, BacktestScore> Smoothing { get; }

    /// <summary>By the constant.</summary>
    public Dictionary<double, BacktestScore> InformedSmoothing { get; }

    /// <summary>The adaptive controller's score with no drivers and no calendar, where the scenario has some.</summary>
    public BacktestScore? WithoutDrivers { get; init; }

    private BacktestScore Adaptive { get; }

    private BacktestScore Static { get; }

    private BacktestScore SeasonalSmoothing { get; }

    private (string Name, BacktestScore Score)? Challenger { get; set; }

    /// <summary>Adds the score of a plan of the user's own.</summary>
    public void AddChallenger(Plan challenger, BacktestScore score)
    {
        var type = challenger.Scenario.Controller.Type;
        Challenger = (type == ControllerType.Adaptive ? "challenger" : MessageText.KebabCase(type), score);
    }

    /// <summary>By the policy's name, given the constants that were best over all items.</summary>
    public OrderedDictionary<string, BacktestScore> Scores(double bestConstant, double informedConstant)
    {
        var scores = new OrderedDictionary<string, BacktestScore> { ["adaptive"] = Adaptive };
        if (Challenger is var (name, score))
        {
            scores[name] = score;
        }

        if (WithoutDrivers is { } uninformed)
        {
            scores["without-drivers"] = uninformed;
        }

        scores["static"] = Static;
        scores["smoothing"] = Smoothing[UsualConstant];
        scores["seasonal-smoothing"] = SeasonalSmoothing;
        scores["best-smoothing"] = Smoothing[bestConstant];
        scores["informed-smoothing"] = InformedSmoothing[informedConstant];
        return scores;
    }
}
