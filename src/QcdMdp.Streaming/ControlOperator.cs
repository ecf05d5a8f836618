using System.Reactive.Disposables;
using System.Reactive.Linq;

namespace QcdMdp.Streaming;

/// <summary>The operator from observations to decisions.</summary>
public static class ControlOperator
{
    /// <summary>Answers each observation with a decision, at once and in order. Each subscription has its own controller for each key.</summary>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="plan">The plan that every key follows.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IObservable<Decision> Control(this IObservable<Observation> observations, Plan plan, ControlOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(plan);
        return Create(observations, () => new ControllerSet(plan), options ?? new(), shared: false);
    }

    /// <summary>The same on controllers that you hold, so that you can save them, or carry on from ones restored.</summary>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="controllers">The state, which every subscription shares.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IObservable<Decision> Control(this IObservable<Observation> observations, ControllerSet controllers, ControlOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(controllers);
        return Create(observations, () => controllers, options ?? new(), shared: true);
    }

    private static IObservable<Decision> Create(IObservable<Observation> observations, Func<ControllerSet> controllers, ControlOptions options, bool shared)
    {
        ArgumentNullException.ThrowIfNull(observations);
        if (options.SilentAfter < TimeSpan.FromTicks(4) || (options.SilentAfter is not null && options.Notices is null))
            throw new ArgumentException($"SilentAfter is {options.SilentAfter}. It must be a positive time, and needs Notices to report to.", nameof(options));

        return Observable.Create<Decision>(observer =>
        {
            var set = controllers();
            if (!shared && options.SilentAfter is null)
                return observations.Subscribe(new Stepper(set, options.Notices, observer));
            var silence = options.SilentAfter is { } timeout ? new SilenceWatch(timeout, options.Scheduler, set.Gate, options.Notices!) : null;
            return StableCompositeDisposable.Create(silence ?? Disposable.Empty, observations.Subscribe(new GatedStepper(set, options.Notices, observer, silence)));
        });
    }

    private class Stepper(ControllerSet set, IObserver<Notice>? notices, IObserver<Decision> observer) : IObserver<Observation>
    {
        protected ControllerSet Set => set;

        protected IObserver<Notice>? Notices => notices;

        protected IObserver<Decision> Observer => observer;

        public virtual void OnNext(Observation value)
        {
            if (set.TryStep(in value, notices, out var decision))
                observer.OnNext(decision);
        }

        public void OnError(Exception error) => observer.OnError(error);

        public void OnCompleted() => observer.OnCompleted();
    }

    // For a set that another thread can reach: through Save, or the tick that looks for silence.
    private sealed class GatedStepper(ControllerSet set, IObserver<Notice>? notices, IObserver<Decision> observer, SilenceWatch? silence)
        : Stepper(set, notices, observer)
    {
        public override void OnNext(Observation value)
        {
            Decision decision;
            lock (Set.Gate)
            {
                if (!Set.TryStep(in value, Notices, out decision))
                    return;
                silence?.Heard(value.Key, value.Step);
            }

            Observer.OnNext(decision);
        }
    }
}
