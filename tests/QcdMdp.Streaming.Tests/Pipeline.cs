using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Streaming.Tests;

/// <summary>Runs the operator to its end, and gives what came out as lists.</summary>
internal static class Pipeline
{
    public static List<T> Collect<T>(this IObservable<T> source) => [.. source.ToEnumerable()];

    public static (List<Decision> Decisions, List<Notice> Notices) Run(Plan plan, params Observation[] observations)
    {
        var notices = new List<Notice>();
        var options = new ControlOptions { Notices = Observer.Create<Notice>(notices.Add) };
        var decisions = observations.ToObservable().Control(plan, options).Collect();
        return (decisions, notices);
    }

    public static Observation[] Simulate(Plan plan, int items, int steps)
    {
        var feed = SimulatedFeed.Run(plan, new() { Items = items, Steps = steps }, CurrentThreadScheduler.Instance);
        return [.. feed.Collect().Select(step => step.Observation)];
    }
}
