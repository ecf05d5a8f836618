using System.Diagnostics;
using System.Reactive.Linq;
using QcdMdp.Control;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

/// <summary>Memory for each key, and whether a step grows dearer with a key's age.</summary>
internal static class Footprint
{
    private const int WarmUpPasses = 8;
    private const int Rounds = 1001;
    private const int StepsPerRound = 1000;

    /// <summary>A power of two, so that wrapping round costs one instruction.</summary>
    private const int RecordedSteps = 1 << 16;

    private static readonly int[] Ages = [0, 1000, 100_000, 10_000_000];

    private static readonly (int State, int Action, int Next)[] Steps =
    [
        .. Workload.Transitions(RecordedSteps, 1).Select(seen => (seen.State, seen.Action.Value, seen.NextState.Value)),
    ];

    public static void Report()
    {
        var glr = new ControllerSettings
        {
            Detector = DetectorType.Glr,
            Window = 200,
            ProbeThreshold = 3,
            AlarmThreshold = 1e300,
        };
        Console.WriteLine(
            "| Controller | Bytes a key in memory | Bytes a key saved "
                + "| ns a step at 1 | at 1,000 | at 100,000 | at 10 million |"
        );
        PrintRow("two-threshold", Workload.Paper.Controller, keys: 1_000_000);
        PrintRow("glr, window 200", glr, keys: 20_000);
        PrintRow("adaptive", new() { Type = ControllerType.Adaptive }, keys: 100_000);
    }

    private static void PrintRow(string name, ControllerSettings settings, int keys)
    {
        var set = new ControllerSet((Workload.Paper with { Controller = settings }).Plan());
        var names = Enumerable.Range(0, keys).Select(key => $"sku-{key}").ToArray();
        var bytesBefore = GC.GetTotalMemory(forceFullCollection: true);
        names.Select(key => new Observation(key, 1, 0, 5, 3)).ToObservable().Control(set).Wait();
        var bytesInMemory = (GC.GetTotalMemory(forceFullCollection: true) - bytesBefore) / keys;
        var bytesSaved = set.SaveKey(names[0]).Length;

        for (var pass = 0; pass < WarmUpPasses; pass++)
        {
            NanosecondsPerStep(set.Plan, age: 0);
        }

        var times = Ages.Select(age => $"{NanosecondsPerStep(set.Plan, age):F1}");
        Console.WriteLine($"| {name} | {bytesInMemory} | {bytesSaved} | {string.Join(" | ", times)} |");
    }

    // The median, over copies of a controller of the given age, of its next thousand steps.
    private static double NanosecondsPerStep(Plan plan, int age)
    {
        var aged = plan.CreateController();
        Advance(aged, first: 0, count: age);
        var saved = aged.Save();
        var times = new double[Rounds];
        for (var round = 0; round < Rounds; round++)
        {
            var copy = plan.RestoreController(aged.Key, saved);
            var start = Stopwatch.GetTimestamp();
            Advance(copy, round * StepsPerRound, StepsPerRound);
            times[round] = Stopwatch.GetElapsedTime(start).TotalNanoseconds / StepsPerRound;
        }

        return times.Order().ElementAt(Rounds / 2);
    }

    private static void Advance(Controller controller, int first, int count)
    {
        for (var index = first; index < first + count; index++)
        {
            var (state, action, next) = Steps[index & (RecordedSteps - 1)];
            controller.Step(state, action, next);
        }
    }
}
