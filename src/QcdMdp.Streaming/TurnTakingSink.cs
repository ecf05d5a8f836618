using System.Reactive.Disposables;
using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming;

/// <summary>
/// The Rx side of one subscription to an operator: it keeps the grammar, whatever the observer does.
/// </summary>
internal abstract class TurnTakingSink<TInput, TOutput>(IObserver<TOutput> observer) : IObserver<TInput>, IDisposable
{
    private const int NoThread = 0;

    private readonly SingleAssignmentDisposable _subscription = new();

    // What the observer has sent to the source from inside its own call, which is dealt with once it has returned.
    private readonly Queue<TInput> _fedBack = new();
    private Action? _fedBackEnd;
    private int _answeringThread;
    private bool _isStopped;

    protected IObserver<TOutput> Observer => observer;

    public IDisposable SubscribeTo(IObservable<TInput> source)
    {
        try
        {
            _subscription.Disposable = source.Subscribe(this);
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    // Inlining spares a copy of the observation, about a tenth of the operator's time. A catch would prevent it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void OnNext(TInput value)
    {
        if (_isStopped)
        {
            return;
        }

        var thread = Environment.CurrentManagedThreadId;
        if (_answeringThread == thread)
        {
            _fedBack.Enqueue(value);
            return;
        }

        _answeringThread = thread;
        var hasReturned = false;
        try
        {
            Answer(in value);
            if (_fedBack.Count > 0)
            {
                AnswerFedBack();
            }

            hasReturned = true;
        }
        finally
        {
            if (!hasReturned)
            {
                Dispose();
            }
        }

        _answeringThread = NoThread;
        _fedBackEnd?.Invoke();
    }

    public void OnError(Exception error) => EndInTurn(() => End(error));

    public void OnCompleted() => EndInTurn(() => End(FaultAtEnd()));

    public void Dispose()
    {
        _isStopped = true;
        _subscription.Dispose();
        OnLeft();
    }

    protected abstract void Answer(in TInput input);

    /// <summary>When the source has completed: the fault to end with, if any.</summary>
    protected virtual Exception? FaultAtEnd() => null;

    /// <summary>Called before the observer is told.</summary>
    protected virtual void OnSourceEnded() { }

    /// <summary>The subscription is over, for whatever reason. It may be called more than once.</summary>
    protected virtual void OnLeft() { }

    private void AnswerFedBack()
    {
        while (!_isStopped && _fedBack.TryDequeue(out var input))
        {
            Answer(in input);
        }
    }

    private void EndInTurn(Action end)
    {
        if (_answeringThread == Environment.CurrentManagedThreadId)
        {
            _fedBackEnd = end;
        }
        else
        {
            end();
        }
    }

    private void End(Exception? error)
    {
        if (_isStopped)
        {
            return;
        }

        _isStopped = true;
        try
        {
            OnSourceEnded();
            if (error is null)
            {
                observer.OnCompleted();
            }
            else
            {
                observer.OnError(error);
            }
        }
        finally
        {
            Dispose();
        }
    }
}
