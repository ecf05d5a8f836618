namespace QcdMdp.Streaming.Events;

/// <summary>One subscription of the <c>Periods</c> operator.</summary>
internal sealed class PeriodSink : IObserver<StockEvent>, IDisposable
{
    private readonly PeriodSet _periods;
    private readonly bool _closesAtEnd;
    private readonly IObserver<Observation> _output;
    private readonly IObserver<Notice>? _notices;
    private readonly ClosingTimer _timer;

    // Events that an observer sent from inside its own OnNext, as a closed loop does. They wait for their turn.
    private readonly Queue<StockEvent> _waiting = new();
    private bool _isFolding;
    private bool _hasEnded;

    public PeriodSink(PeriodSet periods, bool closesAtEnd, IObserver<Observation> output)
    {
        _periods = periods;
        _closesAtEnd = closesAtEnd;
        _output = output;
        _notices = periods.Options.Notices;
        lock (periods.Gate)
        {
            // A set may have been saved in the middle of closing a period.
            EmitClosed();
            _timer = new ClosingTimer(periods, periods.Options.Scheduler, OnNext);
        }
    }

    public void OnNext(StockEvent value)
    {
        lock (_periods.Gate)
        {
            _waiting.Enqueue(value);
            if (!_isFolding)
            {
                FoldWaiting();
            }
        }
    }

    public void OnError(Exception error)
    {
        Dispose();
        _notices?.OnCompleted();
        _output.OnError(error);
    }

    public void OnCompleted()
    {
        lock (_periods.Gate)
        {
            if (_closesAtEnd && !_hasEnded)
            {
                _periods.CloseAll(_notices);
                EmitClosed();
            }
            else if (ClosingTimer.TickForSilence(_periods) is { } tick)
            {
                OnNext(tick);
            }

            Dispose();
        }

        _notices?.OnCompleted();
        _output.OnCompleted();
    }

    public void Dispose()
    {
        lock (_periods.Gate)
        {
            _hasEnded = true;
            _timer.Dispose();
        }
    }

    private void FoldWaiting()
    {
        _isFolding = true;
        try
        {
            while (_waiting.TryDequeue(out var next) && !_hasEnded)
            {
                if (_periods.Add(in next, _periods.Options.Scheduler.Now, _notices) is { } refusal)
                {
                    _notices?.OnNext(refusal);
                }

                EmitClosed();
                _timer.Update();
            }
        }
        finally
        {
            _isFolding = false;
        }
    }

    // What is not taken before an unsubscription stays in the set, for the next subscription.
    private void EmitClosed()
    {
        while (!_hasEnded && _periods.TryTake(out var observation))
        {
            _output.OnNext(observation);
        }
    }
}
