using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp;

/// <summary>What makes a scenario valid as a whole. Each of its parts checks its own values.</summary>
internal static class ScenarioRules
{
    public const int MaxRegimes = 4096;

    public static void Enforce(Scenario scenario)
    {
        var problems = new Problems();
        Check(scenario, problems);
        problems.ThrowIfAny();
    }

    public static void Check(Scenario scenario, Problems problems)
    {
        if (scenario.Discount is not (>= 0 and <= 0.999999))
        {
            problems.Add(
                "discount",
                $"is {scenario.Discount}, but must be from 0 to 0.999999: without discounting the total cost is infinite. Use 0.9999 for a long view."
            );
        }
        problems.Probability("changeProbability", scenario.ChangeProbability);
        problems.Range("rewardNoise", scenario.RewardNoise, 1e-12, 1e15);
        scenario.Seasonality?.Check(problems);
        scenario.Controller.Check(problems, scenario);
        CheckRegimes(scenario, problems);
        if (scenario.Inventory is { } inventory)
        {
            if (scenario.RewardNoise is not null)
            {
                problems.Add(
                    "rewardNoise",
                    $"applies only to a general MDP: for inventory, sales hold all the evidence. Remove it."
                );
            }
            CheckShelf(scenario, inventory, "inventory", problems);
            foreach (var (key, item) in scenario.Items)
            {
                CheckShelf(scenario, item, $"items[{MessageText.Quote(key)}]", problems);
                if (item.Capacity != inventory.Capacity && scenario.Controller.Type != ControllerType.Adaptive)
                {
                    problems.Add(
                        $"items[{MessageText.Quote(key)}].capacity",
                        $"is {item.Capacity}, but only the adaptive controller lets items differ in capacity. Use {inventory.Capacity}."
                    );
                }
            }

            return;
        }

        foreach (
            var (name, used) in new[]
            {
                ("family", scenario.Family is not null),
                ("seasonality", scenario.Seasonality is not null),
                ("items", scenario.Items.Count > 0),
            }
        )
        {
            if (used)
            {
                problems.Add(name, $"applies only to an inventory scenario. Remove it, or add 'inventory'.");
            }
        }
    }

    private static void CheckShelf(Scenario scenario, InventorySettings shelf, string place, Problems problems)
    {
        shelf.Check(problems, place);
        if (scenario.Controller.Type == ControllerType.Adaptive)
        {
            if (shelf is { HoldingCost: 0, ShortageCost: > 0, Capacity: null })
            {
                problems.Add(
                    $"{place}.holdingCost",
                    $"is 0 and there is no capacity, so the best stock is unlimited. Give one or the other."
                );
            }
            return;
        }

        if (shelf.Capacity is null)
        {
            problems.Add(
                $"{place}.capacity",
                $"is missing. Give the most that the shelf holds, or use the adaptive controller, which needs none."
            );
        }
        if (shelf.Capacity > InventoryModel.MaxCapacity)
        {
            problems.Add(
                $"{place}.capacity",
                $"is {shelf.Capacity}, and the limit is {InventoryModel.MaxCapacity}. Count in larger units, or use the adaptive controller."
            );
        }
        if (shelf.LeadTime > 0 && scenario.Controller.Type == ControllerType.Optimal)
        {
            problems.Add(
                $"{place}.leadTime",
                $"is {shelf.LeadTime}, but the optimal controller needs 0. Use two-threshold or adaptive."
            );
        }
        if (shelf.LeadTime > 0 && scenario.Seasonality?.Period > 1)
        {
            problems.Add(
                $"{place}.leadTime",
                $"is {shelf.LeadTime}, but only the adaptive controller takes a lead time together with seasonality. Use it, or remove one."
            );
        }
    }

    private static void CheckRegimes(Scenario scenario, Problems problems)
    {
        var regimes = scenario.Regimes;
        var adaptive = scenario.Controller.Type == ControllerType.Adaptive;
        var before = problems.Count;
        if (regimes.Count == 0 && (!adaptive || scenario.Family is not null))
        {
            problems.Add(
                "regimes",
                $"is missing or empty. List the regime in force and those it may change to, or set controller.type to adaptive."
            );
        }
        if (regimes.Count > MaxRegimes)
        {
            problems.Add("regimes", $"has {regimes.Count} entries, and the limit is {MaxRegimes}. Drop some.");
        }
        var seasonal = scenario.Seasonality?.Period > 1;
        if (seasonal && !adaptive && scenario.Seasonality!.Factors is null)
        {
            problems.Add(
                "seasonality.factors",
                $"is missing. Give them, or use the adaptive controller, which learns them."
            );
        }

        var names = new HashSet<string>();
        foreach (var (index, regime) in regimes.Index())
        {
            var place = $"regimes[{index}]";
            if (string.IsNullOrWhiteSpace(regime.Name) || regime.Name.Length > 200 || !names.Add(regime.Name))
            {
                problems.Add(
                    $"{place}.name",
                    $"is {MessageText.Quote(regime.Name)}. Give each regime a name of its own, of up to 200 characters."
                );
            }
            if (scenario.Inventory is null != regime.Demand is null)
            {
                problems.Add(
                    place,
                    $"does not fit the scenario. With 'inventory' every regime has a demand; without it, transitions and costs."
                );
            }
            regime.Demand?.Check(problems, $"{place}.demand");
            regime.Mdp?.Check(problems, place, regimes[0].Mdp ?? regime.Mdp);
            if (scenario.Seasonality?.Factors is not null && regime.Demand?.Parameters.ContainsKey("mean") == false)
            {
                problems.Add(
                    $"{place}.demand",
                    $"cannot be scaled by seasonal factors. Use poisson or negative-binomial."
                );
            }
        }

        if (problems.Count > before || regimes.Count == 0)
        {
            return;
        }
        if (regimes[0].Demand is not null)
        {
            scenario.Family?.Check(problems, regimes[0]);
        }
        var seen = new Dictionary<string, string>();
        foreach (var (index, regime) in adaptive ? [] : regimes.Index())
        {
            var identity = regime.Demand?.Identity
                ?? regime.Mdp!.Identity + NumberDigest.Of(regime.Mdp.Costs.Select(cost => cost ?? 0));
            if (!seen.TryAdd(identity, regime.Name))
            {
                problems.Add(
                    $"regimes[{index}]",
                    $"({MessageText.Quote(regime.Name)}) is identical to {MessageText.Quote(seen[identity])}, so no observation could tell them apart. Change or remove one."
                );
            }
        }
    }
}
