using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using QcdMdp.Simulation;

namespace QcdMdp.Streaming.Simulation;

/// <summary>Simulated plants in a closed loop: each applies its decision, meets demand and reports the next transition.</summary>
public static class SimulatedFeed
{
    /// <summary>Runs a plan against its own scenario. Each subscription is a run of its own, the same for the same seed.</summary>
    /// <param name="plan">The plan.</param>
    /// <param name="options">The plants.</param>
    /// <param name="scheduler">Paces the rounds. Left out, real time.</param>
    public static IObservable<SimulatedStep> Run(
        Plan plan,
        SimulationOptions? options = null,
        IScheduler? scheduler = null
    ) => Drive(plan.Scenario, observations => observations.Control(plan), options, scheduler);

    /// <summary>Runs a pipeline of your own. A round starts once every plant has the decision for its last report, the opening request included.</summary>
    /// <param name="scenario">The true plant, which need not be the one that the controller was planned for.</param>
    /// <param name="pipeline">From the plants' observations to their decisions.</param>
    /// <param name="options">The plants.</param>
    /// <param name="scheduler">Paces the rounds. Left out, real time.</param>
    public static IObservable<SimulatedStep> Drive(
        Scenario scenario,
        Func<IObservable<Observation>, IObservable<Decision>> pipeline,
        SimulationOptions? options = null,
        IScheduler? scheduler = null
    ) =>
        Observable.Create<SimulatedStep>(observer =>
        {
            var plants = new PlantFleet(scenario, options ?? new());
            var clock = scheduler ?? DefaultScheduler.Instance;
            var interval = options?.Interval ?? default;
            var reports = new Subject<Observation>();
            var next = new MultipleAssignmentDisposable();
            var gate = new Lock();
            void Round()
            {
                IReadOnlyList<Observation> round;
                lock (gate)
                {
                    round = next.IsDisposed ? [] : plants.NextRound();
                }
                foreach (var report in round)
                {
                    reports.OnNext(report);
                }
                if (round.Count == 0)
                {
                    reports.OnCompleted();
                }
            }

            void Answer(Decision decision)
            {
                lock (gate)
                {
                    var before = plants.Waiting;
                    if (plants.Apply(in decision) is { } step)
                    {
                        observer.OnNext(step);
                    }

                    // Scheduled, not called: feeding a decision straight back would recurse until the stack ends.
                    if (before == 1 && plants.Waiting == 0)
                    {
                        next.Disposable = clock.Schedule(interval, Round);
                    }
                }
            }

            // A real-time scheduler may start the next round while this one is still returning.
            var decisions = pipeline(reports.Synchronize()).Subscribe(Answer, observer.OnError, observer.OnCompleted);
            lock (gate)
            {
                next.Disposable = clock.Schedule(Round);
            }
            return StableCompositeDisposable.Create(next, decisions);
        });
}
