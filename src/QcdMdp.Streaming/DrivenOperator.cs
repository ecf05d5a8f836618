using System.Reactive.Linq;
using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming;

/// <summary>
/// The operator from your own records to the actions of a <see cref="DrivenPlant{TState, TAction}"/>.
/// </summary>
/// <remarks>
/// Each record is one step of its key, and gets one result, at once and in order. A bad record never ends the stream:
/// its decision has a notice and no action. An observer may feed the source in turn.
/// </remarks>
public static class DrivenOperator
{
    /// <summary>
    /// Answers each record with the next action. Each subscription has its own controller for each key.
    /// </summary>
    /// <param name="records">Your own records, of one key or many.</param>
    /// <param name="plant">The physics and costs.</param>
    /// <param name="read">
    /// Gives a record's key, where that plant is now, and what its last step brought. If it throws, that record is
    /// rejected.
    /// </param>
    public static IObservable<DrivenResult<T, TAction>> Control<T, TState, TAction>(
        this IObservable<T> records,
        DrivenPlant<TState, TAction> plant,
        Func<T, (string Key, TState State, double Signal)> read
    )
    {
        Check(records, new DrivenControllerSet<TState, TAction>(plant), read);
        return Pushed(records, () => new DrivenControllerSet<TState, TAction>(plant), read);
    }

    /// <summary>
    /// The same on controllers that you hold, so that you can save them. One source can run through them only once at a
    /// time.
    /// </summary>
    /// <param name="records">Your own records, of one key or many.</param>
    /// <param name="controllers">The state. Different sources may share it.</param>
    /// <param name="read">
    /// Gives a record's key, where that plant is now, and what its last step brought. If it throws, that record is
    /// rejected.
    /// </param>
    public static IObservable<DrivenResult<T, TAction>> Control<T, TState, TAction>(
        this IObservable<T> records,
        DrivenControllerSet<TState, TAction> controllers,
        Func<T, (string Key, TState State, double Signal)> read
    )
    {
        Check(records, controllers, read);
        return Pushed(records, () => controllers, read);
    }

    /// <summary>The same for a stream that is pulled. A slow consumer slows the source.</summary>
    /// <param name="records">Your own records, of one key or many.</param>
    /// <param name="plant">The physics and costs.</param>
    /// <param name="read">
    /// Gives a record's key, where that plant is now, and what its last step brought. If it throws, that record is
    /// rejected.
    /// </param>
    public static IAsyncEnumerable<DrivenResult<T, TAction>> Control<T, TState, TAction>(
        this IAsyncEnumerable<T> records,
        DrivenPlant<TState, TAction> plant,
        Func<T, (string Key, TState State, double Signal)> read
    )
    {
        Check(records, new DrivenControllerSet<TState, TAction>(plant), read);
        return Pulled(records, () => new DrivenControllerSet<TState, TAction>(plant), read);
    }

    /// <summary>
    /// The same on controllers that you hold, so that you can save them. One source can run through them only once at a
    /// time.
    /// </summary>
    /// <param name="records">Your own records, of one key or many.</param>
    /// <param name="controllers">The state. Different sources may share it.</param>
    /// <param name="read">
    /// Gives a record's key, where that plant is now, and what its last step brought. If it throws, that record is
    /// rejected.
    /// </param>
    public static IAsyncEnumerable<DrivenResult<T, TAction>> Control<T, TState, TAction>(
        this IAsyncEnumerable<T> records,
        DrivenControllerSet<TState, TAction> controllers,
        Func<T, (string Key, TState State, double Signal)> read
    )
    {
        Check(records, controllers, read);
        return Pulled(records, () => controllers, read);
    }

    // Callers with a plant build a set just for this, so that a wrong setting is refused before anyone subscribes.
    private static void Check(object records, object controllers, object read)
    {
        ArgumentNullException.ThrowIfNull(records);
        ArgumentNullException.ThrowIfNull(controllers);
        ArgumentNullException.ThrowIfNull(read);
    }

    private static IObservable<DrivenResult<T, TAction>> Pushed<T, TState, TAction>(
        IObservable<T> records,
        Func<DrivenControllerSet<TState, TAction>> state,
        Func<T, (string, TState, double)> read
    ) =>
        Observable.Create<DrivenResult<T, TAction>>(observer =>
        {
            var controllers = state();
            var guard = controllers.GuardOf(records);
            guard.Enter();
            return new Sink<T, DrivenResult<T, TAction>>(
                record => controllers.Receive(record, read),
                guard,
                observer
            ).SubscribeTo(records);
        });

    private static async IAsyncEnumerable<DrivenResult<T, TAction>> Pulled<T, TState, TAction>(
        IAsyncEnumerable<T> records,
        Func<DrivenControllerSet<TState, TAction>> state,
        Func<T, (string, TState, double)> read,
        [EnumeratorCancellation] CancellationToken cancellationToken = default
    )
    {
        var controllers = state();
        var guard = controllers.GuardOf(records);
        guard.Enter();
        try
        {
            await foreach (var record in records.WithCancellation(cancellationToken).ConfigureAwait(false))
            {
                yield return controllers.Receive(record, read);
                cancellationToken.ThrowIfCancellationRequested();
            }
        }
        finally
        {
            guard.Leave();
        }
    }

    private sealed class Sink<T, TResult>(Func<T, TResult> answer, SourceGuard guard, IObserver<TResult> observer)
        : TurnTakingSink<T, TResult>(observer)
    {
        private SourceGuard? _guard = guard;

        protected override void Answer(in T record) => Observer.OnNext(answer(record));

        // Before the observer is told, since it may subscribe again at once.
        protected override void OnSourceEnded() => OnLeft();

        protected override void OnLeft() => Interlocked.Exchange(ref _guard, null)?.Leave();
    }
}
