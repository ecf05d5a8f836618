using QcdMdp.Adaptive;
using QcdMdp.Control;
using QcdMdp.Evaluation;
using QcdMdp.Inventory;
using QcdMdp.Learning;
using QcdMdp.Models;
using QcdMdp.Planning;
using QcdMdp.Recurring;

namespace QcdMdp;

/// <summary>From a scenario to its <see cref="QcdMdp.Plan"/>.</summary>
internal static class Planner
{
    /// <summary>Each different setting is solved and tuned by itself, so this bounds the time to start.</summary>
    private const int MaxSolvedItemPlans = 500;

    /// <param name="scenario">The scenario.</param>
    /// <param name="context">Progress and cancellation.</param>
    /// <param name="known">From a plan file: the solution of the usual shelf, then of each different item.</param>
    public static Plan Plan(Scenario scenario, WorkContext context, PlanSolution[]? known = null)
    {
        ScenarioRules.Enforce(scenario);
        var itemSettings = scenario.Items.Values.Distinct().Where(settings => settings != scenario.Inventory).ToArray();
        if (itemSettings.Length > MaxSolvedItemPlans && scenario.Controller.Type != ControllerType.Adaptive)
        {
            throw new ScenarioException(
                Invariant(
                    $"items has {itemSettings.Length} different settings, and the limit is {MaxSolvedItemPlans}. "
                        + $"Round the costs so that items share them, or use the adaptive controller."
                )
            );
        }

        if (known is not null && known.Length != 1 + itemSettings.Length)
        {
            throw new FormatException("The solutions do not fit the scenario's items.");
        }

        var plan = PlanIgnoringItems(scenario, context, known?[0]);
        if (itemSettings.Length > 0)
        {
            var plansBySettings = PlanItems(scenario, itemSettings, context, known?[1..]);
            plan.ItemPlans = scenario.Items.ToDictionary(
                item => item.Key,
                item => plansBySettings.GetValueOrDefault(item.Value, plan)
            );
        }

        return plan;
    }

    private static Dictionary<InventorySettings, Plan> PlanItems(
        Scenario scenario,
        InventorySettings[] itemSettings,
        WorkContext context,
        PlanSolution[]? known
    )
    {
        var withoutItems = scenario with { Items = new Dictionary<string, InventorySettings>() };
        var started = 0;
        var plans = context.Map([.. Enumerable.Range(0, itemSettings.Length)], PlanItem);
        return itemSettings.Zip(plans).ToDictionary();

        Plan PlanItem(int index)
        {
            var number = Interlocked.Increment(ref started);
            context.Report($"Planning items: {number} of {itemSettings.Length}");
            return PlanIgnoringItems(
                withoutItems with
                {
                    Inventory = itemSettings[index],
                },
                context.WithoutProgress(),
                known?[index]
            );
        }
    }

    private static Plan PlanIgnoringItems(Scenario scenario, WorkContext context, PlanSolution? known)
    {
        if (scenario.LearnsTables)
        {
            return new LearningPlan(scenario, known).ToPlan();
        }

        if (scenario.KeepsBelief)
        {
            var recurring = new RecurringPlan(scenario, context, known);
            return recurring.ToPlan(NotesOnSettings(scenario, recurring.Model));
        }

        if (scenario.Controller.Type == ControllerType.Adaptive)
        {
            var rules = new AdaptivePlan(scenario);
            return new Plan(scenario, () => new AdaptiveController(rules), rules.Thresholds, NotesOnShelf(rules.Shelf))
            {
                Identity = rules.Identity,
            };
        }

        var solved = new SolvedModel(scenario, context, known);
        if (known is not null)
        {
            return solved.CreatePlan(solved.CreatePolicyTable(known), scenario, known.Notes);
        }

        var notes = NotesOnSettings(scenario, solved.Model);
        var table =
            scenario.Controller.Type == ControllerType.Optimal
                ? OptimalTable(solved, context, notes)
                : ThresholdTable(solved, context, notes);
        return solved.CreatePlan(table, scenario, notes);
    }

    private static List<string> NotesOnShelf(InventorySettings shelf) =>
        shelf is { FillRate: not null, GivenShortageCost: not null }
            ? ["The fill rate sets the orders. The shortage cost only prices them."]
            : [];

    /// <summary>What was assumed, and what was given but is ignored.</summary>
    private static List<string> NotesOnSettings(Scenario scenario, Model model)
    {
        var notes = new List<string>();
        if (model is TableModel { RewardNoise: { } noise } && scenario.RewardNoise is null)
        {
            notes.Add(
                Invariant(
                    $"Some regimes differ only in what they pay, so observed rewards are evidence. "
                        + $"Their noise is taken as {noise:G4}; set rewardNoise to change that."
                )
            );
        }

        if (
            model is TableModel
            && scenario is { WatchesAgain: false, Controller.OutlierProbability: 0 }
            && HasDecisiveTransition(model)
        )
        {
            notes.Add(
                "Some transitions are impossible in the first regime and not in another, so one wrong reading can "
                    + "switch a key for good. Set controller.outlierProbability, such as 0.001, or controller.repeat."
            );
        }

        if (scenario.Controller is { ProbeThreshold: not null, Type: not ControllerType.TwoThreshold })
        {
            notes.Add($"The {MessageText.KebabCase(scenario.Controller.Type)} controller does not use probeThreshold.");
        }

        return notes;
    }

    private static bool HasDecisiveTransition(Model model) =>
        Enumerable
            .Range(0, model.NoEvidence)
            .Any(symbol => double.IsNegativeInfinity(model.LogProbability[0][symbol]) && model.IsPossible(symbol));

    private static PolicyTable OptimalTable(SolvedModel solved, WorkContext context, List<string> notes)
    {
        var optimum = Optimum.Plan(solved, context);
        notes.Add(
            Invariant(
                $"The optimal controller costs {optimum.Cost:G6}, and none can cost less than {optimum.LowerBound:G6}."
            )
        );
        return optimum.Table;
    }

    private static PolicyTable ThresholdTable(SolvedModel solved, WorkContext context, List<string> notes)
    {
        var tuner = new ThresholdTuner(new ControllerAssessor(solved, context), context);
        return solved.CreatePolicyTable(tuner.Choose(solved.Scenario.Controller, notes));
    }
}
