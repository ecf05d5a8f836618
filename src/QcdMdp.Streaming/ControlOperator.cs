using System.Reactive.Disposables;
using System.Reactive.Linq;

namespace QcdMdp.Streaming;

/// <summary>The operator from observations to decisions.</summary>
public static class ControlOperator
{
    /// <summary>Answers each observation with a decision, at once and in order. Each subscription has its own controller for each key.</summary>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="plan">The plan that every key follows.</param>
    public static IObservable<Decision> Control(this IObservable<Observation> observations, Plan plan) =>
        observations.Control(plan, new ControlOptions());

    /// <summary>The same, with bad records and silent keys reported.</summary>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="plan">The plan that every key follows.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IObservable<Decision> Control(
        this IObservable<Observation> observations,
        Plan plan,
        ControlOptions options
    )
    {
        ArgumentNullException.ThrowIfNull(plan);
        return Create(observations, () => new ControllerSet(plan), options, shared: false);
    }

    /// <summary>The same on controllers that you hold, so that you can save them, or carry on from ones restored.</summary>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="controllers">The state, which every subscription shares.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IObservable<Decision> Control(
        this IObservable<Observation> observations,
        ControllerSet controllers,
        ControlOptions? options = null
    )
    {
        ArgumentNullException.ThrowIfNull(controllers);
        return Create(observations, () => controllers, options ?? new(), shared: true);
    }

    private static IObservable<Decision> Create(
        IObservable<Observation> observations,
        Func<ControllerSet> controllers,
        ControlOptions options,
        bool shared
    )
    {
        ArgumentNullException.ThrowIfNull(observations);
        if (options.SilentAfter < TimeSpan.FromTicks(4) || (options.SilentAfter is not null && options.Notices is null))
        {
            throw new ArgumentException(
                $"SilentAfter is {options.SilentAfter}. It must be a positive time, and needs Notices to report to.",
                nameof(options)
            );
        }

        if (!shared && options.SilentAfter is null)
        {
            return new Direct(observations, controllers, options.Notices);
        }
        return Observable.Create<Decision>(observer =>
        {
            var set = controllers();
            var silence = options.SilentAfter is { } timeout
                ? new SilenceWatch(timeout, options.Scheduler, set.Gate, options.Notices!)
                : null;
            return StableCompositeDisposable.Create(
                silence ?? Disposable.Empty,
                observations.Subscribe(new GatedStepper(set, options.Notices, observer, silence))
            );
        });
    }

    // It holds nothing to dispose but the source's subscription, so it can do without Observable.Create, whose wrapper copies each decision twice.
    private sealed class Direct(
        IObservable<Observation> observations,
        Func<ControllerSet> controllers,
        IObserver<Notice>? notices
    ) : IObservable<Decision>
    {
        public IDisposable Subscribe(IObserver<Decision> observer) =>
            observations.Subscribe(new Stepper(controllers(), notices, observer));
    }

    private class Stepper(ControllerSet set, IObserver<Notice>? notices, IObserver<Decision> observer)
        : IObserver<Observation>
    {
        protected ControllerSet Set => set;

        protected IObserver<Notice>? Notices => notices;

        protected IObserver<Decision> Observer => observer;

        public virtual void OnNext(Observation value)
        {
            if (set.Step(in value, notices) is { Key: not null } decision)
            {
                observer.OnNext(decision);
            }
        }

        public void OnError(Exception error) => observer.OnError(error);

        public void OnCompleted() => observer.OnCompleted();
    }

    // For a set that another thread can reach: through Save, or the tick that looks for silence.
    private sealed class GatedStepper(
        ControllerSet set,
        IObserver<Notice>? notices,
        IObserver<Decision> observer,
        SilenceWatch? silence
    ) : Stepper(set, notices, observer)
    {
        public override void OnNext(Observation value)
        {
            Decision decision;
            lock (Set.Gate)
            {
                if ((decision = Set.Step(in value, Notices)).Key is null)
                {
                    return;
                }
                silence?.Heard(value.Key, value.Step);
            }

            Observer.OnNext(decision);
        }
    }
}
