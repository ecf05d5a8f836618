using QcdMdp.Control;
using QcdMdp.Effects;
using QcdMdp.Inventory;
using QcdMdp.Learning;
using QcdMdp.Models;

namespace QcdMdp;

/// <summary>What makes a scenario valid as a whole. Each of its parts checks its own values.</summary>
internal static class ScenarioRules
{
    /// <summary>A horizon of a million steps. The error bounds of the solvers grow with it.</summary>
    private const double MaxDiscount = 0.999999;

    // Rewards are divided by their noise, so it cannot be 0. The upper end is the largest cost allowed.
    private const double MinRewardNoise = 1e-12;
    private const double MaxRewardNoise = 1e15;

    /// <exception cref="ScenarioException">The scenario is not valid.</exception>
    public static void Enforce(Scenario scenario)
    {
        var problems = new Problems();
        Check(scenario, problems);
        problems.ThrowIfAny();
    }

    public static void Check(Scenario scenario, Problems problems)
    {
        if (scenario.Discount is not (>= 0 and <= MaxDiscount))
        {
            problems.Add(
                "discount",
                $"is {scenario.Discount}, but must be from 0 to {MaxDiscount}: "
                    + $"without discounting the total cost is infinite. Use 0.9999 for a long view."
            );
        }

        problems.CheckProbability("changeProbability", scenario.ChangeProbability);
        problems.CheckRange("rewardNoise", scenario.RewardNoise, MinRewardNoise, MaxRewardNoise);
        problems.CheckRange("controller.probeBudget", scenario.Controller.ProbeBudget, 0, MaxRewardNoise);
        scenario.Seasonality?.Check(problems);
        if (scenario.Learned is not null && scenario.Controller.Type != ControllerType.Adaptive)
        {
            problems.Add("learned", $"is used only by the adaptive controller. Remove it, or set controller.type.");
        }

        EffectRules.Check(scenario, problems);
        EffectRules.CheckController(scenario, problems);
        ControllerRules.Check(scenario, problems);
        RegimeRules.Check(scenario, problems);
        if (scenario.Inventory is { } inventory)
        {
            CheckInventoryScenario(scenario, inventory, problems);
            RefuseForInventory("controller.probeBudget", scenario.Controller.ProbeBudget, problems);
            RefuseForInventory("evidence", scenario.Evidence, problems);
        }
        else
        {
            CheckGeneralScenario(scenario, problems);
        }
    }

    public static void AddNeedsInventory(string place, Problems problems) =>
        problems.Add(place, $"applies only to an inventory scenario. Remove it, or add 'inventory'.");

    private static void RefuseForInventory(string place, object? given, Problems problems)
    {
        if (given is not null)
        {
            problems.Add(place, $"applies only to a general MDP. Remove it.");
        }
    }

    private static void CheckGeneralScenario(Scenario scenario, Problems problems)
    {
        if (scenario.Regimes is [{ Mdp: { } first }, ..])
        {
            scenario.Evidence?.Check(problems, first);
        }

        if (
            scenario is { LearnsTables: true, Regimes: [{ Mdp: { } mdp }, ..] }
            && Reach.LeastEntries(mdp) is > LearningTuning.MostEntries and var entries
        )
        {
            problems.Add(
                "controller.type",
                $"is adaptive, but it would have to learn {entries} transitions, and its limit is "
                    + $"{LearningTuning.MostEntries}. "
                    + $"Merge states, or fit the regimes from a log and use optimal."
            );
        }

        if (scenario.Learned is not null)
        {
            AddNeedsInventory("learned", problems);
        }

        if (scenario.Family is not null)
        {
            AddNeedsInventory("family", problems);
        }

        if (scenario.Seasonality is not null)
        {
            AddNeedsInventory("seasonality", problems);
        }

        if (scenario.Items.Count > 0)
        {
            AddNeedsInventory("items", problems);
        }
    }

    private static void CheckInventoryScenario(Scenario scenario, InventorySettings inventory, Problems problems)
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
            var place = $"items[{MessageText.Quote(key)}]";
            CheckShelf(scenario, item, place, problems);
            if (item.Capacity != inventory.Capacity && scenario.Controller.Type != ControllerType.Adaptive)
            {
                problems.Add(
                    $"{place}.capacity",
                    $"is {item.Capacity}, but only the adaptive controller lets items differ in capacity. "
                        + $"Use {inventory.Capacity}."
                );
            }
        }
    }

    private static void CheckShelf(Scenario scenario, InventorySettings shelf, string place, Problems problems)
    {
        shelf.Check(problems, place);
        if (scenario.Controller.Type != ControllerType.Adaptive)
        {
            CheckShelfCanBeSolved(scenario, shelf, place, problems);
            RefuseShopTerms(shelf, place, problems);
        }
        else if (shelf is { ShortageCost: > 0, Capacity: null, FillRate: null })
        {
            CheckStockHasCost(shelf, place, problems);
        }
    }

    private static void CheckStockHasCost(InventorySettings shelf, string place, Problems problems)
    {
        // With a shelf life of 1 nothing is ever held.
        var wasteHasCost = shelf.ShelfLife is not null && shelf.WasteCost + shelf.UnitCost > 0;
        var holdingHasCost = shelf.ShelfLife != 1 && shelf.HoldingCost != 0;
        if (!wasteHasCost && !holdingHasCost)
        {
            problems.Add(
                shelf.ShelfLife == 1 ? $"{place}.wasteCost" : $"{place}.holdingCost",
                $"is 0 and there is no capacity, so the best stock is unlimited. Give one or the other."
            );
        }
    }

    private static void RefuseShopTerms(InventorySettings shelf, string place, Problems problems)
    {
        (string Name, object? Value)[] terms =
        [
            ("reviewPeriod", shelf.ReviewPeriod > 1 ? shelf.ReviewPeriod : null),
            ("fillRate", shelf.FillRate),
            ("shelfLife", shelf.ShelfLife),
            ("leadTimes", shelf.LeadTimes is null ? null : "given"),
            ("backorders", shelf.Backorders ? "true" : null),
        ];
        foreach (var (name, value) in terms.Where(term => term.Value is not null))
        {
            problems.Add(
                $"{place}.{name}",
                $"is {value}, but only the adaptive controller takes it. Remove it, or set controller.type."
            );
        }
    }

    private static void CheckShelfCanBeSolved(
        Scenario scenario,
        InventorySettings shelf,
        string place,
        Problems problems
    )
    {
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
                $"is {shelf.Capacity}, and the limit is {InventoryModel.MaxCapacity}. "
                    + $"Count in larger units, or use the adaptive controller."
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
                $"is {shelf.LeadTime}, but only the adaptive controller takes a lead time together with seasonality. "
                    + $"Use it, or remove one."
            );
        }
    }
}
