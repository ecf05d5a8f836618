using System.Diagnostics;
using System.Reactive.Linq;
using QcdMdp.Control;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

/// <summary>Memory for each key, and whether a step grows dearer with a key's age.</summary>
internal static class Footprint
{
    public static void Report()
    {
        Console.WriteLine(
            "| Controller | Bytes a key in memory | Bytes a key saved | ns a step at 1 | at 1,000 | at 100,000 | at 10 million |"
        );
        Row("two-threshold", Workload.Paper, 1_000_000);
        Row(
            "glr, window 200",
            Workload.Paper with
            {
                Controller = new()
                {
                    Detector = DetectorType.Glr,
                    Window = 200,
                    ProbeThreshold = 3,
                    AlarmThreshold = 1e300,
                },
            },
            20_000
        );
        Row("adaptive", Workload.Paper with { Controller = new() { Type = ControllerType.Adaptive } }, 100_000);
    }

    private static void Row(string name, Scenario scenario, int keys)
    {
        var set = new ControllerSet(scenario.Plan());
        var names = Enumerable.Range(0, keys).Select(key => $"sku-{key}").ToArray();
        var before = GC.GetTotalMemory(forceFullCollection: true);
        names.Select(key => new Observation(key, 1, 0, 5, 3)).ToObservable().Control(set).Wait();
        var bytes = (GC.GetTotalMemory(forceFullCollection: true) - before) / keys;
        using var codec = new KeyCodec();
        var saved = codec.Encode(set.Controllers.Find(names[0])).Length;

        // The first passes only warm the code up.
        var times = new[] { 0, 0, 0, 0, 0, 0, 0, 0, 0, 1000, 100_000, 10_000_000 }
            .Select(age => Nanoseconds(set.Plan, age))
            .ToArray()[^4..];
        Console.WriteLine($"| {name} | {bytes} | {saved} | {string.Join(" | ", times.Select(time => $"{time:F1}"))} |");
    }

    // The median, over copies of a controller of the given age, of its next thousand steps.
    private static double Nanoseconds(Plan plan, int age)
    {
        var steps = Workload
            .Transitions(1 << 16, 1)
            .Select(o => (o.State, Action: o.Action.Value, Next: o.NextState.Value))
            .ToArray();
        void Advance(Controller controller, int from, int count)
        {
            for (var i = from; i < from + count; i++)
            {
                controller.Step(steps[i & 0xFFFF].State, steps[i & 0xFFFF].Action, steps[i & 0xFFFF].Next);
            }
        }

        using var codec = new KeyCodec();
        var aged = plan.CreateController();
        Advance(aged, 0, age);
        var state = codec.Encode(aged).ToArray();
        return Enumerable
            .Range(0, 1001)
            .Select(round =>
            {
                var copy = KeyCodec.Decode(plan, "", state);
                var start = Stopwatch.GetTimestamp();
                Advance(copy, round * 1000, 1000);
                return Stopwatch.GetElapsedTime(start).TotalNanoseconds / 1000;
            })
            .Order()
            .ElementAt(500);
    }
}
