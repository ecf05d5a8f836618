using System.Diagnostics;
using QcdMdp.Streaming;

namespace QcdMdp.Benchmarks;

/// <summary>The longest wait of a step, while another thread works on a set of a million keys.</summary>
internal static class Pauses
{
    private const int Keys = 1_000_000;

    public static void Report()
    {
        var set = new ControllerSet(Workload.Paper.Plan());
        var otherPlan = Workload.Paper.Plan();
        foreach (var key in Enumerable.Range(0, Keys))
        {
            set.TryReceive(new Observation($"sku-{key}", 1, 0, 5, 3), notices: null, out _);
        }

        Console.WriteLine("| Work | Takes ms | Longest step meanwhile ms |");
        PrintRow("Save", set, () => set.Save(Stream.Null));
        PrintRow("ChangePlan", set, () => set.ChangePlan(otherPlan));
    }

    private static void PrintRow(string name, ControllerSet set, Action work)
    {
        GC.Collect();
        var working = Task.Run(() => TimeOf(work));
        var longest = TimeSpan.Zero;
        var request = new Observation
        {
            Key = "sku-0",
            Step = 1,
            State = 3,
        };
        for (var isLast = false; !isLast; Thread.Sleep(1))
        {
            isLast = working.IsCompleted;
            var time = TimeOf(() => set.TryReceive(request, notices: null, out _));
            longest = time > longest ? time : longest;
        }

        Console.WriteLine($"| {name} | {working.Result.TotalMilliseconds:N1} | {longest.TotalMilliseconds:N1} |");
    }

    private static TimeSpan TimeOf(Action work)
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start);
    }
}
