using QcdMdp.Control;
using QcdMdp.Files;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp;

/// <summary>A control problem: the plant, its regimes and the controller wanted. The scenario file in memory.</summary>
/// <example>
/// A shelf whose demand is to be learned:
/// <code>
/// var scenario = new Scenario
/// {
///     Inventory = new() { HoldingCost = 1, ShortageCost = 9 },
///     Controller = new() { Type = ControllerType.Adaptive },
/// };
/// var plan = scenario.Plan();
/// </code>
/// </example>
public sealed record Scenario
{
    /// <summary>The value in the paper's Table I.</summary>
    internal const double DefaultDiscount = 0.99;

    /// <summary>The value in the paper's Table I.</summary>
    private const double DefaultChangeProbability = 0.01;

    // A chain may never leave its first regime, or always, but Shiryaev's recursion divides by ρ and by 1 − ρ.
    private const double LeastPrior = 1e-9;
    private const double GreatestPrior = 0.999;

    /// <summary>
    /// The shelf and its costs. Null for a general MDP, whose regimes each hold a <see cref="FiniteMdp"/>.
    /// </summary>
    public InventorySettings? Inventory { get; init; }

    /// <summary>The paper's β: what a cost one step later is worth now. At least 0 and below 1.</summary>
    public double Discount { get; init; } = DefaultDiscount;

    /// <summary>The paper's ρ: the probability that the regime changes at any one step.</summary>
    public double? ChangeProbability { get; init; }

    /// <summary>
    /// In place of <see cref="ChangeProbability"/>, for regimes that come and go: <c>[from][to]</c> is the chance that
    /// the regime moves from one to another. It moves once before each transition, starting from the first regime.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>>? RegimeTransitions { get; init; }

    /// <summary>
    /// The regimes. The first is in force at the start. For inventory, the adaptive controller needs none.
    /// </summary>
    public IReadOnlyList<Regime> Regimes { get; init; } = [];

    /// <summary>More regimes, made by varying one parameter of the first regime's demand.</summary>
    public RegimeFamily? Family { get; init; }

    /// <summary>A cycle in demand that is not a change.</summary>
    public Seasonality? Seasonality { get; init; }

    /// <summary>For the adaptive controller: the seasons and priors that were learned from a log.</summary>
    public LearnedDemand? Learned { get; init; }

    /// <summary>
    /// For the adaptive controller: the names of up to 8 numbers that are known ahead and move demand, such as a price.
    /// </summary>
    public IReadOnlyList<string> Drivers { get; init; } = [];

    /// <summary>For the adaptive controller: drivers, events and closures by date.</summary>
    public ShopCalendar? Calendar { get; init; }

    /// <summary>
    /// For the adaptive controller: the two-letter code of a country, whose public holidays a fit tries.
    /// </summary>
    public string? Holidays { get; init; }

    /// <summary>
    /// The standard deviation of observed rewards about the regime's own. Setting it makes
    /// <see cref="Observation.Reward"/> evidence. Where regimes differ only in what they pay, the default is the
    /// largest such difference.
    /// </summary>
    public double? RewardNoise { get; init; }

    /// <summary>For a general MDP that was fitted to a log: what that log showed.</summary>
    public LogEvidence? Evidence { get; init; }

    /// <summary>The controller and its thresholds.</summary>
    public ControllerSettings Controller { get; init; } = new();

    /// <summary>Costs, packs and lead time for the keys that differ from <see cref="Inventory"/>.</summary>
    public IReadOnlyDictionary<string, InventorySettings> Items { get; init; } =
        new Dictionary<string, InventorySettings>();

    /// <summary>
    /// Reads and checks a scenario file, and the item table that it names. A plan file gives its scenario.
    /// </summary>
    /// <exception cref="ScenarioException">The file is missing or wrong.</exception>
    public static Scenario Load(string path) => ScenarioFile.Load(path);

    /// <summary>
    /// Reads and checks the text of a scenario file. An item table is looked for in the working directory.
    /// </summary>
    /// <exception cref="ScenarioException">The text is wrong.</exception>
    public static Scenario Parse(string json) => ScenarioFile.Parse(json, folder: ".");

    /// <summary>The text of a scenario file that reads back as this scenario. Items are listed in it.</summary>
    /// <exception cref="ScenarioException">
    /// The scenario is wrong, has a custom detector, or has an item that lacks a setting of the usual shelf.
    /// </exception>
    public string ToJson() => ScenarioWriter.WriteChecked(this);

    /// <summary>Solves every regime and tunes the thresholds that were left out.</summary>
    /// <param name="progress">Told what is being worked on.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">
    /// The scenario is wrong or too large, or its tuning goal cannot be met.
    /// </exception>
    public Plan Plan(IProgress<string>? progress = null, CancellationToken cancellationToken = default) =>
        Planner.Plan(this, new WorkContext(progress, cancellationToken));

    /// <summary>The prior used to price thresholds and to simulate, also where the scenario states none.</summary>
    internal double AssumedChangeProbability => Prior ?? DefaultChangeProbability;

    /// <summary>The chance of leaving the first regime at a step, however it is stated.</summary>
    internal double? Prior =>
        RegimeTransitions is [[var staying, ..], ..]
            ? Math.Clamp(1 - staying, LeastPrior, GreatestPrior)
            : ChangeProbability;

    /// <summary>True if a threshold controller goes on watching after an alarm.</summary>
    internal bool WatchesAgain => Controller.Repeat || RegimeTransitions is not null;

    /// <summary>True if the controller keeps a probability for each of some recurring regimes.</summary>
    internal bool KeepsBelief => Controller.Type == ControllerType.Optimal && RegimeTransitions is not null;

    /// <summary>True if the controller learns the regimes of a general MDP.</summary>
    internal bool LearnsTables => Controller.Type == ControllerType.Adaptive && Inventory is null;

    /// <summary>The <see cref="Regimes"/>, followed by the members of the <see cref="Family"/>.</summary>
    public IReadOnlyList<Regime> AllRegimes() => Family is null ? Regimes : [.. Regimes, .. Family.Members(Regimes)];

    /// <summary>The same shelves and costs under the adaptive controller, whose own settings are kept.</summary>
    internal Scenario AsAdaptive() =>
        this with
        {
            Controller =
                Controller.Type == ControllerType.Adaptive ? Controller : new() { Type = ControllerType.Adaptive },
            Regimes = [],
            Family = null,
            RegimeTransitions = null,
        };

    /// <summary>A test of whether a regime is far enough from the one in force to count as a change.</summary>
    internal Func<int, bool> IsChangeFrom(IReadOnlyList<Regime> regimes, int inForce)
    {
        return regime => regime != inForce && !IsTooClose(regime);

        bool IsTooClose(int regime) => Family is not null && Family.AreTooClose(regimes[inForce], regimes[regime]);
    }

    /// <summary>The detector that is named, or else the one that suits the scenario.</summary>
    internal DetectorType DetectorInUse
    {
        get
        {
            if (Controller.Detector is { } named)
            {
                return named;
            }

            if (Regimes.Count > 2 || Family is not null)
            {
                return DetectorType.Glr;
            }

            return Prior is null ? DetectorType.ShiryaevRoberts : DetectorType.Shiryaev;
        }
    }
}
