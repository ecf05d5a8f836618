using QcdMdp.Control;
using QcdMdp.Models;

namespace QcdMdp;

/// <summary>The part of <see cref="ScenarioRules"/> that concerns the list of regimes.</summary>
internal static class RegimeRules
{
    /// <summary>Every regime is solved when planning, and is watched for at each step of every key.</summary>
    public const int MaxRegimes = 4096;

    /// <summary>A regime's name goes out with every decision.</summary>
    private const int MaxNameLength = 200;

    public static void Check(Scenario scenario, Problems problems)
    {
        var regimes = scenario.Regimes;
        var problemsBefore = problems.Count;
        CheckList(scenario, problems);
        CheckChain(scenario, problems);
        var names = new HashSet<string>();
        foreach (var (index, regime) in regimes.Index())
        {
            var place = $"regimes[{index}]";
            CheckName(regime.Name, place, names, problems);
            CheckRegime(scenario, regime, place, problems);
        }

        // The remaining checks compute with the regimes, so they need valid ones.
        if (problems.Count > problemsBefore || regimes.Count == 0)
        {
            return;
        }

        if (regimes[0].Demand is not null)
        {
            scenario.Family?.Check(problems, regimes[0]);
        }

        // The adaptive controller does not try to tell regimes apart.
        if (scenario.Controller.Type != ControllerType.Adaptive)
        {
            CheckDistinct(regimes, problems);
        }
    }

    private static void CheckList(Scenario scenario, Problems problems)
    {
        var count = scenario.Regimes.Count;
        var isAdaptive = scenario.Controller.Type == ControllerType.Adaptive;
        var needsRegimes = !isAdaptive || scenario.Family is not null;
        if (count == 0 && scenario.LearnsTables)
        {
            problems.Add(
                "regimes",
                $"is missing or empty. Give the regime in force at the start, or else an inventory."
            );
        }
        else if (count == 0 && needsRegimes)
        {
            problems.Add(
                "regimes",
                $"is missing or empty. List the regime in force and those it may change to, "
                    + $"or set controller.type to adaptive."
            );
        }

        if (count > MaxRegimes)
        {
            problems.Add("regimes", $"has {count} entries, and the limit is {MaxRegimes}. Drop some.");
        }

        if (!isAdaptive && scenario.Seasonality is { Period: > 1, Factors: null })
        {
            problems.Add(
                "seasonality.factors",
                $"is missing. Give them, or use the adaptive controller, which learns them."
            );
        }
    }

    private static void CheckChain(Scenario scenario, Problems problems)
    {
        const string Place = "regimeTransitions";
        if (scenario.RegimeTransitions is not { } rows)
        {
            return;
        }

        if (scenario.ChangeProbability is not null)
        {
            problems.Add("changeProbability", $"and {Place} both say how the regime changes. Keep one.");
        }

        if (scenario.Family is not null)
        {
            problems.Add("family", $"cannot be used with {Place}. List the regimes, and remove it.");
        }

        var count = scenario.Regimes.Count;
        if (rows.Count != count || count == 0)
        {
            problems.Add(Place, $"has {rows.Count} rows, but there are {count} regimes. Give one row for each.");
            return;
        }

        foreach (var (from, row) in rows.Index())
        {
            var place = $"{Place}[{from}]";
            if (row?.Count == count)
            {
                problems.CheckDistribution(place, row);
            }
            else
            {
                problems.Add(place, $"has {row?.Count ?? 0} entries, but needs {count}: one for each regime.");
            }
        }
    }

    private static void CheckName(string name, string place, HashSet<string> namesSoFar, Problems problems)
    {
        var isWellFormed = !string.IsNullOrWhiteSpace(name) && name.Length <= MaxNameLength;
        if (!isWellFormed || !namesSoFar.Add(name))
        {
            problems.Add(
                $"{place}.name",
                $"is {MessageText.Quote(name)}. "
                    + $"Give each regime a name of its own, of up to {MaxNameLength} characters."
            );
        }
    }

    private static void CheckRegime(Scenario scenario, Regime regime, string place, Problems problems)
    {
        var isInventory = scenario.Inventory is not null;
        var hasDemand = regime.Demand is not null;
        if (isInventory != hasDemand)
        {
            problems.Add(
                place,
                $"does not fit the scenario. "
                    + $"With 'inventory' every regime has a demand; without it, transitions and costs."
            );
        }

        regime.Mdp?.Check(problems, place, first: scenario.Regimes[0].Mdp ?? regime.Mdp);
        if (regime.Demand is not { } demand)
        {
            return;
        }

        demand.Check(problems, $"{place}.demand");
        if (scenario.Seasonality?.Factors is not null && !demand.Parameters.ContainsKey("mean"))
        {
            problems.Add($"{place}.demand", $"cannot be scaled by seasonal factors. Use poisson or negative-binomial.");
        }
    }

    private static void CheckDistinct(IReadOnlyList<Regime> regimes, Problems problems)
    {
        var namesByContent = new Dictionary<string, string>();
        foreach (var (index, regime) in regimes.Index())
        {
            var content = DescribeContent(regime);
            if (!namesByContent.TryAdd(content, regime.Name))
            {
                problems.Add(
                    $"regimes[{index}]",
                    $"({MessageText.Quote(regime.Name)}) is identical to {MessageText.Quote(namesByContent[content])}, "
                        + $"so no observation could tell them apart. Change or remove one."
                );
            }
        }
    }

    // Regimes that differ only in their costs can be told apart by rewards.
    private static string DescribeContent(Regime regime)
    {
        if (regime.Demand is { } demand)
        {
            return demand.Identity;
        }

        var mdp = regime.Mdp!;
        return mdp.TransitionDigest + NumberDigest.Of(mdp.Costs.Select(cost => cost ?? 0));
    }
}
