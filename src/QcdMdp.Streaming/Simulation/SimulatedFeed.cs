using System.Reactive.Concurrency;
using System.Reactive.Disposables;
using System.Reactive.Linq;
using System.Reactive.Subjects;
using QcdMdp.Simulation;

namespace QcdMdp.Streaming.Simulation;

/// <summary>
/// Simulated plants in a closed loop: each applies its decision, meets demand and reports the transition.
/// </summary>
/// <example>
/// A year in virtual time:
/// <code>
/// var clock = new HistoricalScheduler();
/// var year = new SimulationOptions { Steps = 365, Interval = TimeSpan.FromDays(1) };
/// using var run = SimulatedFeed.Run(plan, year, clock).Subscribe(step => decisions.Add(step.Decision));
/// clock.Start();
/// </code>
/// </example>
public static class SimulatedFeed
{
    /// <summary>
    /// Runs a plan against its own scenario. Each subscription is a run of its own, the same for one seed.
    /// </summary>
    /// <param name="plan">The plan.</param>
    /// <param name="options">The plants.</param>
    /// <param name="scheduler">Paces the rounds. Left out, real time.</param>
    public static IObservable<SimulatedStep> Run(
        Plan plan,
        SimulationOptions? options = null,
        IScheduler? scheduler = null
    ) => Drive(plan.Scenario, observations => observations.Control(plan), options, scheduler);

    /// <summary>
    /// Runs a pipeline of your own. A round starts once every plant has the decision for its last report, the opening
    /// request included.
    /// </summary>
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
            var loop = new ClosedLoop(scenario, options ?? new(), scheduler ?? DefaultScheduler.Instance, observer);
            var decisions = pipeline(loop.Reports).Subscribe(loop.Answer, observer.OnError, observer.OnCompleted);
            loop.Start();
            return StableCompositeDisposable.Create(loop, decisions);
        });

    /// <summary>One run. Decisions may come back on any thread, so the plants are behind a lock.</summary>
    private sealed class ClosedLoop(
        Scenario scenario,
        SimulationOptions options,
        IScheduler scheduler,
        IObserver<SimulatedStep> steps
    ) : IDisposable
    {
        private readonly PlantFleet _plants = new(scenario, options);
        private readonly Subject<Observation> _reports = new();
        private readonly MultipleAssignmentDisposable _nextRound = new();
        private readonly Lock _gate = new();

        // A real-time scheduler may start the next round while this one is still returning.
        public IObservable<Observation> Reports => _reports.Synchronize();

        public void Start()
        {
            lock (_gate)
            {
                _nextRound.Disposable = scheduler.Schedule(RunRound);
            }
        }

        public void Answer(Decision decision)
        {
            lock (_gate)
            {
                var wasWaiting = _plants.Waiting > 0;
                if (_plants.Apply(in decision) is { } step)
                {
                    steps.OnNext(step);
                }

                if (wasWaiting && _plants.Waiting == 0)
                {
                    _nextRound.Disposable = scheduler.Schedule(options.Interval, RunRound);
                }
            }
        }

        public void Dispose() => _nextRound.Dispose();

        private void RunRound()
        {
            IReadOnlyList<Observation> round;
            lock (_gate)
            {
                round = _nextRound.IsDisposed ? [] : _plants.NextRound();
            }

            foreach (var report in round)
            {
                _reports.OnNext(report);
            }

            if (round.Count == 0)
            {
                _reports.OnCompleted();
            }
        }
    }
}
