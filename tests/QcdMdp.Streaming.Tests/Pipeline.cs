using System.Reactive;
using System.Reactive.Concurrency;
using System.Reactive.Linq;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Streaming.Tests;

internal static class Pipeline
{
    public static List<T> Collect<T>(this IObservable<T> source) => [.. source.ToEnumerable()];

    public static (List<Decision> Decisions, List<Notice> Notices) Run(Plan plan, params Observation[] observations)
    {
        var notices = new List<Notice>();
        return (
            observations
                .ToObservable()
                .Control(plan, new() { Notices = Observer.Create<Notice>(notices.Add) })
                .Collect(),
            notices
        );
    }

    public static Observation[] Simulate(Plan plan, int items, int steps) =>
        [
            .. SimulatedFeed
                .Run(plan, new() { Items = items, Steps = steps }, CurrentThreadScheduler.Instance)
                .Collect()
                .Select(step => step.Observation),
        ];
}
