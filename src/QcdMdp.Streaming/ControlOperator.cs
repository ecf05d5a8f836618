using System.Reactive.Linq;
using System.Runtime.InteropServices;

namespace QcdMdp.Streaming;

/// <summary>The operator from observations to decisions.</summary>
/// <remarks>
/// It answers at once and in order, on the caller's thread, and never fails on a bad record. An observer may feed the
/// source in turn: that observation waits until the observer has returned, so a closed loop needs no stack. An observer
/// that throws is unsubscribed.
/// </remarks>
#pragma warning disable RS0026, RS0027 // These overloads differ in their required parameters, so no call is ambiguous.
public static class ControlOperator
{
    /// <summary>
    /// Answers each observation with a decision. Each subscription has its own controller for each key.
    /// </summary>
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
    ) => Decisions(observations, ControlRun.Starter(observations, plan, options));

    /// <summary>The same on controllers that you hold, so that you can save them or change their plan.</summary>
    /// <remarks>
    /// A set counts each observation once, so one source can have only one subscription to it: a second gets an
    /// <see cref="InvalidOperationException"/>. To give the decisions to several observers, use <c>Publish</c>.
    /// </remarks>
    /// <param name="observations">Transitions and requests, of one key or many.</param>
    /// <param name="controllers">The state. Different sources may share it.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IObservable<Decision> Control(
        this IObservable<Observation> observations,
        ControllerSet controllers,
        ControlOptions? options = null
    ) => Decisions(observations, ControlRun.Starter(observations, controllers, options));

    /// <summary>
    /// Carries records of your own through: each comes back with its decision, or the reason for none.
    /// </summary>
    /// <example><code>
    /// messages
    ///     .Control(plan, message => message.Observation)
    ///     .Subscribe(result => result.Record.Reply(result.Decision));
    /// </code></example>
    /// <param name="records">Anything from which an observation can be made.</param>
    /// <param name="plan">The plan that every key follows.</param>
    /// <param name="toObservation">Makes a record's observation. If it throws, that record is rejected.</param>
    /// <param name="options">Where notices also go, and when a key counts as silent.</param>
    public static IObservable<ControlResult<T>> Control<T>(
        this IObservable<T> records,
        Plan plan,
        Func<T, Observation> toObservation,
        ControlOptions? options = null
    ) => Results(records, toObservation, ControlRun.Starter(records, plan, options));

    /// <summary>The same on controllers that you hold. One source can have only one subscription to them.</summary>
    /// <param name="records">Anything from which an observation can be made.</param>
    /// <param name="controllers">The state. Different sources may share it.</param>
    /// <param name="toObservation">Makes a record's observation. If it throws, that record is rejected.</param>
    /// <param name="options">Where notices also go, and when a key counts as silent.</param>
    public static IObservable<ControlResult<T>> Control<T>(
        this IObservable<T> records,
        ControllerSet controllers,
        Func<T, Observation> toObservation,
        ControlOptions? options = null
    ) => Results(records, toObservation, ControlRun.Starter(records, controllers, options));

    /// <summary>
    /// Answers each batch with its decisions, in order. That is faster than one observation at a time. A batch in which
    /// nothing gets a decision is answered with an empty list.
    /// </summary>
    /// <param name="batches">Arrays or lists of observations, such as <c>Buffer</c> gives.</param>
    /// <param name="plan">The plan that every key follows.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IObservable<IReadOnlyList<Decision>> Control(
        this IObservable<IEnumerable<Observation>> batches,
        Plan plan,
        ControlOptions? options = null
    ) => Batches(batches, ControlRun.Starter(batches, plan, options));

    /// <summary>The same on controllers that you hold. One source can have only one subscription to them.</summary>
    /// <param name="batches">Arrays or lists of observations, such as <c>Buffer</c> gives.</param>
    /// <param name="controllers">The state. Different sources may share it.</param>
    /// <param name="options">Where bad records go, and when a key counts as silent.</param>
    public static IObservable<IReadOnlyList<Decision>> Control(
        this IObservable<IEnumerable<Observation>> batches,
        ControllerSet controllers,
        ControlOptions? options = null
    ) => Batches(batches, ControlRun.Starter(batches, controllers, options));

    private static Subscribable<IReadOnlyList<Decision>> Batches(
        IObservable<IEnumerable<Observation>> batches,
        Func<ControlRun> start
    ) => new(observer => new BatchSink(start(), observer).SubscribeTo(batches));

    private static Subscribable<Decision> Decisions(IObservable<Observation> observations, Func<ControlRun> start) =>
        new(observer => new DecisionSink(start(), observer).SubscribeTo(observations));

    private static Subscribable<ControlResult<T>> Results<T>(
        IObservable<T> records,
        Func<T, Observation> toObservation,
        Func<ControlRun> start
    )
    {
        ArgumentNullException.ThrowIfNull(toObservation);
        return new(observer => new ResultSink<T>(start(), toObservation, observer).SubscribeTo(records));
    }

    /// <summary>
    /// In place of <see cref="Observable"/>'s <c>Create</c>, whose wrapper copies each decision twice.
    /// </summary>
    private sealed class Subscribable<T>(Func<IObserver<T>, IDisposable> subscribe) : IObservable<T>
    {
        public IDisposable Subscribe(IObserver<T> observer) =>
            subscribe(observer ?? throw new ArgumentNullException(nameof(observer)));
    }

    private sealed class DecisionSink(ControlRun run, IObserver<Decision> observer)
        : ControlSink<Observation, Decision>(run, observer)
    {
        protected override void Answer(in Observation observation)
        {
            if (Run.TryReceive(in observation, out var decision))
            {
                Observer.OnNext(decision);
            }
        }
    }

    private sealed class BatchSink(ControlRun run, IObserver<IReadOnlyList<Decision>> observer)
        : ControlSink<IEnumerable<Observation>, IReadOnlyList<Decision>>(run, observer)
    {
        protected override void Answer(in IEnumerable<Observation> batch)
        {
            var observations = batch switch
            {
                null => [],
                Observation[] array => array,
                List<Observation> list => CollectionsMarshal.AsSpan(list),
                _ => batch.ToArray(),
            };
            Observer.OnNext(Run.ReceiveAll(observations));
        }
    }

    private sealed class ResultSink<T>(
        ControlRun run,
        Func<T, Observation> toObservation,
        IObserver<ControlResult<T>> observer
    ) : ControlSink<T, ControlResult<T>>(run, observer)
    {
        protected override void Answer(in T record) => Observer.OnNext(Run.Receive(record, toObservation));
    }
}
#pragma warning restore RS0026, RS0027
