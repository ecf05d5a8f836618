using System.Diagnostics;
using System.Reactive.Linq;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Benchmarks;

/// <summary>
/// Each controller's median and worst step through changes and alarms. A step's time is its least over identical
/// replays, which leaves out the machine's own pauses. It includes one reading of the clock.
/// </summary>
internal static class WorstStep
{
    private const int Steps = 4000;
    private const int StepsPerRegime = 400;
    private const int LeastReplays = 15;

    /// <summary>Long enough for the runtime to have optimised every path.</summary>
    private static readonly TimeSpan LeastTime = TimeSpan.FromSeconds(2);

    public static void Report()
    {
        var shiryaev = new ControllerSettings
        {
            ProbeThreshold = 50,
            AlarmThreshold = 1e5,
            Repeat = true,
        };
        var glr = shiryaev with { Detector = DetectorType.Glr, ProbeThreshold = 3, AlarmThreshold = 12 };
        var family = Workload.Paper with
        {
            Family = new()
            {
                Min = 4,
                Max = 16.7,
                Resolution = 0.05,
            },
        };
        var adaptive = Workload.PaperWith(new() { Type = ControllerType.Adaptive });
        var shop = new InventorySettings
        {
            FillRate = 0.95,
            LeadTime = 3,
            ShelfLife = 10,
            PackSize = 2,
        };

        Console.WriteLine("| Controller | Alarms | Median ns | Worst ns | Ratio | Most bytes in a step |");
        PrintRow("two-threshold", Workload.PaperWith(shiryaev));
        PrintRow("optimal", Workload.PaperWith(new() { Type = ControllerType.Optimal }));
        PrintRow("optimal, recurring regimes", Workload.Recurring);
        PrintRow("cusum", Workload.PaperWith(glr with { Detector = DetectorType.Cusum }));
        PrintRow(
            "shiryaev, 256 regimes",
            family with
            {
                Controller = shiryaev with { Detector = DetectorType.Shiryaev },
            }
        );
        PrintRow("glr, 256 regimes", family with { Controller = glr });
        PrintRow("glr, window 200", Workload.PaperWith(glr with { Window = 200 }));
        PrintRow("glr, window 200, 256 regimes", family with { Controller = glr with { Window = 200 } });
        PrintRow("adaptive", adaptive);
        PrintRow("adaptive, lead time, shelf life and fill rate", adaptive with { Inventory = shop });
        foreach (var lengths in new[] { 3, 20, 100 })
        {
            PrintRow($"adaptive, a queue of {lengths} lengths", Plants.LearnedQueue(lengths), returnsToFirst: false);
        }

        // In the regime that it was given, a learner has nothing to solve, so its median is that of a far lighter step.
        PrintRow("the same of 20, half the time in its first regime", Plants.LearnedQueue(20));
    }

    /// <summary>What a plant sends under a plan, while its regimes take turns.</summary>
    public static Observation[] Record(Plan plan, bool returnsToFirst = true)
    {
        var regimes = plan.Scenario.Regimes;
        var changes = Enumerable
            .Range(1, (Steps / StepsPerRegime) - 1)
            .Select(turn =>
                ((long)turn * StepsPerRegime, returnsToFirst ? regimes[turn % 2].Name : regimes[1 + (turn % 2)].Name)
            );
        var options = new SimulationOptions
        {
            Steps = Steps,
            Seed = 1,
            Changes = [.. changes],
        };
        return [.. SimulatedFeed.Run(plan, options).Select(step => step.Observation).ToEnumerable()];
    }

    /// <returns>For each step: its time, the bytes that it allocated, and whether it raised an alarm.</returns>
    public static (double Nanoseconds, long Bytes, bool Alarm)[] Replay(Plan plan, Observation[] observations)
    {
        var steps = new (double, long, bool)[observations.Length];
        var controller = plan.CreateController();
        for (var index = 0; index < observations.Length; index++)
        {
            var bytesBefore = GC.GetAllocatedBytesForCurrentThread();
            var start = Stopwatch.GetTimestamp();
            controller.TryReceive(in observations[index], notices: null, out var decision);
            var ticks = Stopwatch.GetTimestamp() - start;
            steps[index] = (
                1e9 * ticks / Stopwatch.Frequency,
                GC.GetAllocatedBytesForCurrentThread() - bytesBefore,
                decision.Alarm
            );
        }

        return steps;
    }

    private static void PrintRow(string name, Scenario scenario, bool returnsToFirst = true)
    {
        var plan = scenario.Plan();
        var observations = Record(plan, returnsToFirst);
        var least = Replay(plan, observations);
        var start = Stopwatch.GetTimestamp();
        for (var replay = 1; replay < LeastReplays || Stopwatch.GetElapsedTime(start) < LeastTime; replay++)
        {
            least =
            [
                .. least.Zip(Replay(plan, observations), (best, step) =>
                    step.Nanoseconds < best.Nanoseconds ? step : best
                ),
            ];
        }

        var times = least.Select(step => step.Nanoseconds).Order().ToArray();
        var (median, worst) = (times[times.Length / 2], times[^1]);
        Console.WriteLine(
            $"| {name} | {least.Count(step => step.Alarm)} | {median:N0} | {worst:N0} | {worst / median:F1} | "
                + $"{least.Max(step => step.Bytes):N0} |"
        );
    }
}
