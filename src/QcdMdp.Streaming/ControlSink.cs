namespace QcdMdp.Streaming;

/// <summary>One subscription to the <see cref="ControlOperator"/>, which ends its run when it ends itself.</summary>
internal abstract class ControlSink<TInput, TOutput>(ControlRun run, IObserver<TOutput> observer)
    : TurnTakingSink<TInput, TOutput>(observer)
{
    protected ControlRun Run => run;

    protected override Exception? FaultAtEnd() => run.FaultAtEnd();

    protected override void OnSourceEnded() => run.End();

    protected override void OnLeft() => run.Dispose();
}
