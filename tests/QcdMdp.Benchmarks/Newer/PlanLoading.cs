using System.Diagnostics;
using QcdMdp.Control;

namespace QcdMdp.Benchmarks;

/// <summary>Solving the plan of a 30 × 30 grid, and then loading it for the first time.</summary>
internal static class PlanLoading
{
    public static void Report() => Print(ControllerType.TwoThreshold);

    public static void Print(ControllerType type)
    {
        var start = Stopwatch.GetTimestamp();
        var plan = (Plants.Grid(side: 30) with { Controller = new() { Type = type } }).Plan();
        var solving = Stopwatch.GetElapsedTime(start);
        using var file = new MemoryStream();
        plan.Save(file);
        file.Position = 0;

        start = Stopwatch.GetTimestamp();
        var loaded = Plan.Load(file);
        var loading = Stopwatch.GetElapsedTime(start);

        Console.WriteLine(
            $"{type}: solving {solving.TotalSeconds:F1} s, loading {file.Length / 1000} KB "
                + $"{loading.TotalSeconds:F3} s: 1/{solving / loading:F0}. "
                + $"Identical decisions: {DecisionsOf(plan).SequenceEqual(DecisionsOf(loaded))}"
        );
        IEnumerable<Decision> DecisionsOf(Plan deciding)
        {
            var controller = deciding.CreateController();
            return WorstStep.Record(plan).Select(observation => controller.Observe(observation));
        }
    }
}

/// <summary>
/// The same for <c>optimal</c>. Each class has a process of its own, so this load is a first one too.
/// </summary>
internal static class PlanLoadingOfOptimal
{
    public static void Report() => PlanLoading.Print(ControllerType.Optimal);
}
