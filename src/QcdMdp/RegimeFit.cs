using QcdMdp.Control;
using QcdMdp.Discovery;
using QcdMdp.Files;
using QcdMdp.Inventory;

namespace QcdMdp;

/// <summary>
/// The regimes behind a log in which nobody has marked them: what each does and costs, and how they follow one another.
/// </summary>
/// <example><code>
/// using var log = Log.Open([path]);
/// var plan = RegimeFit.FromTransitions(log.Observations()).Scenario.Plan();
/// </code></example>
public sealed class RegimeFit
{
    /// <summary>The most regimes that can be fitted.</summary>
    public const int MaxRegimes = ControllerRules.MaxBeliefRegimes;

    private RegimeFit(Scenario scenario, IReadOnlyList<string> notes)
    {
        ScenarioRules.Enforce(scenario);
        Scenario = scenario;
        Notes = notes;
    }

    /// <summary>The plant, with the best controller for it.</summary>
    public Scenario Scenario { get; }

    /// <summary>What was found, how well it predicts held-out steps, and what the log hardly covers.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Fits a general MDP. An action that the log hardly tries in some state is forbidden there.</summary>
    /// <param name="transitions">
    /// Transitions with rewards, in order for each key. Every key has its own regimes.
    /// </param>
    /// <param name="basis">Gives the discount and, if it has a regime, the names of states and actions.</param>
    /// <param name="regimes">How many regimes there are. Left out, the log decides.</param>
    /// <param name="progress">Told what is being worked on.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The log is too short or too long, or has no rewards.</exception>
    public static RegimeFit FromTransitions(
        IEnumerable<Observation> transitions,
        Scenario? basis = null,
        int? regimes = null,
        IProgress<string>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(transitions);
        CheckCount(regimes ?? 1);
        var found = new PlantDiscovery(transitions, basis ?? new(), regimes, new(progress, cancellationToken));
        return new RegimeFit(found.Scenario, found.Notes);
    }

    /// <summary>Fits regimes of demand, which all items share. A period that sold out is a floor on demand.</summary>
    /// <param name="series">The items.</param>
    /// <param name="basis">Gives the shelves, their costs and the discount. A missing capacity is chosen.</param>
    /// <param name="regimes">How many regimes there are.</param>
    /// <param name="progress">Told what is being worked on.</param>
    /// <param name="cancellationToken">Abandons the work.</param>
    /// <exception cref="ScenarioException">The log is too short, or the shelf does not suit known regimes.</exception>
    public static RegimeFit FromSales(
        IReadOnlyList<DemandSeries> series,
        Scenario basis,
        int regimes,
        IProgress<string>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(series);
        ArgumentNullException.ThrowIfNull(basis);
        CheckCount(regimes);
        if (basis.Inventory is null)
        {
            throw new ScenarioException(
                "inventory is missing from the scenario. Sales can be fitted only for inventory."
            );
        }

        var found = new DemandDiscovery(series, basis, regimes, new(progress, cancellationToken));
        return new RegimeFit(found.Scenario, found.Notes);
    }

    /// <summary>The text of a scenario file that needs no other file.</summary>
    public string ToJson() => ScenarioWriter.Write(Scenario);

    private static void CheckCount(int regimes)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(regimes, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(regimes, MaxRegimes);
    }
}
