using QcdMdp.Adaptive;
using QcdMdp.Control;
using QcdMdp.Evaluation;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>From a scenario to its <see cref="QcdMdp.Plan"/>.</summary>
internal static class Planner
{
    private const int MaxSolvedItemPlans = 500;

    public static Plan Plan(Scenario scenario, Job job)
    {
        ScenarioRules.Enforce(scenario);
        var distinct = scenario.Items.Values.Distinct().Where(settings => settings != scenario.Inventory).ToArray();
        if (distinct.Length > MaxSolvedItemPlans && scenario.Controller.Type != ControllerType.Adaptive)
            throw new ScenarioException(Say.That($"items has {distinct.Length} different settings, and the limit is {MaxSolvedItemPlans}. Round the costs so that items share them, or use the adaptive controller."));

        var plan = Single(scenario, job);
        if (distinct.Length == 0)
            return plan;
        var (done, none) = (0, new Dictionary<string, InventorySettings>());
        var plans = job.Map(distinct, settings =>
        {
            job.Report($"Planning items: {Interlocked.Increment(ref done)} of {distinct.Length}");
            return KeyValuePair.Create(settings, Single(scenario with { Inventory = settings, Items = none }, job with { Progress = null }));
        }).ToDictionary();
        plan.ItemPlans = scenario.Items.ToDictionary(item => item.Key, item => plans.GetValueOrDefault(item.Value, plan));
        return plan;
    }

    private static Plan Single(Scenario scenario, Job job)
    {
        if (scenario.Controller.Type == ControllerType.Adaptive)
        {
            var rules = new AdaptivePlan(scenario);
            return new Plan(scenario, () => new AdaptiveController(rules), rules.Thresholds, []);
        }

        var solved = new SolvedModel(scenario, job);
        var notes = new List<string>();
        if (solved.Model is TableModel { RewardNoise: { } noise } && scenario.RewardNoise is null)
            notes.Add(Say.That($"Some regimes differ only in what they pay, so observed rewards are evidence. Their noise is taken as {noise:G4}; set rewardNoise to change that."));
        if (scenario.Controller is { ProbeThreshold: not null, Type: not ControllerType.TwoThreshold })
            notes.Add($"The {Say.Name(scenario.Controller.Type)} controller does not use probeThreshold.");

        Playbook book;
        if (scenario.Controller.Type == ControllerType.Optimal)
        {
            var optimum = Optimum.Plan(solved, job);
            notes.Add(Say.That($"The optimal controller costs {optimum.Cost:G6}, and none can cost less than {optimum.LowerBound:G6}."));
            book = optimum.Book;
        }
        else
        {
            book = solved.Playbook(new Tuner(new Assessor(solved, job), job).Choose(scenario.Controller, notes));
        }

        return new Plan(scenario, solved.Controllers(book), new Thresholds(book.Probe, book.Alarm), notes);
    }
}
