using QcdMdp.Adaptive;
using QcdMdp.Control;
using QcdMdp.Evaluation;
using QcdMdp.Inventory;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp;

/// <summary>From a scenario to its <see cref="QcdMdp.Plan"/>.</summary>
internal static class Planner
{
    private const int MaxSolvedItemPlans = 500;

    public static Plan Plan(Scenario scenario, WorkContext context)
    {
        ScenarioRules.Enforce(scenario);
        var distinct = scenario.Items.Values.Distinct().Where(settings => settings != scenario.Inventory).ToArray();
        if (distinct.Length > MaxSolvedItemPlans && scenario.Controller.Type != ControllerType.Adaptive)
        {
            throw new ScenarioException(
                Invariant(
                    $"items has {distinct.Length} different settings, and the limit is {MaxSolvedItemPlans}. Round the costs so that items share them, or use the adaptive controller."
                )
            );
        }

        var plan = Single(scenario, context);
        if (distinct.Length == 0)
        {
            return plan;
        }
        var done = 0;
        var none = new Dictionary<string, InventorySettings>();
        var plans = context
            .Map(distinct, settings =>
            {
                context.Report($"Planning items: {Interlocked.Increment(ref done)} of {distinct.Length}");
                return KeyValuePair.Create(
                    settings,
                    Single(scenario with { Inventory = settings, Items = none }, context with { Progress = null })
                );
            })
            .ToDictionary();
        plan.ItemPlans = scenario.Items.ToDictionary(
            item => item.Key,
            item => plans.GetValueOrDefault(item.Value, plan)
        );
        return plan;
    }

    private static Plan Single(Scenario scenario, WorkContext context)
    {
        if (scenario.Controller.Type == ControllerType.Adaptive)
        {
            var rules = new AdaptivePlan(scenario);
            return new Plan(scenario, () => new AdaptiveController(rules), rules.Thresholds, [])
            {
                Identity = rules.Identity,
            };
        }

        var solved = new SolvedModel(scenario, context);
        var notes = new List<string>();
        if (solved.Model is TableModel { RewardNoise: { } noise } && scenario.RewardNoise is null)
        {
            notes.Add(
                Invariant(
                    $"Some regimes differ only in what they pay, so observed rewards are evidence. Their noise is taken as {noise:G4}; set rewardNoise to change that."
                )
            );
        }
        if (scenario.Controller is { ProbeThreshold: not null, Type: not ControllerType.TwoThreshold })
        {
            notes.Add($"The {MessageText.KebabCase(scenario.Controller.Type)} controller does not use probeThreshold.");
        }

        PolicyTable table;
        if (scenario.Controller.Type == ControllerType.Optimal)
        {
            var optimum = Optimum.Plan(solved, context);
            notes.Add(
                Invariant(
                    $"The optimal controller costs {optimum.Cost:G6}, and none can cost less than {optimum.LowerBound:G6}."
                )
            );
            table = optimum.Table;
        }
        else
        {
            table = solved.PolicyTable(
                new ThresholdTuner(new ControllerAssessor(solved, context), context).Choose(scenario.Controller, notes)
            );
        }

        return solved.Plan(table, scenario, notes);
    }
}
