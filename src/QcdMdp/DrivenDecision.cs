using QcdMdp.Forecasting;
using QcdMdp.Streaming;

namespace QcdMdp;

/// <summary>A <see cref="DrivenController{TState, TAction}"/>'s answer to one step.</summary>
/// <typeparam name="TAction">What can be done.</typeparam>
public readonly record struct DrivenDecision<TAction>
{
    private readonly TAction _action;

    /// <summary>The plant.</summary>
    public string Key { get; init; }

    /// <summary>Counts the key's steps from 1.</summary>
    public long Step { get; init; }

    /// <summary>False if this step has no action, and the <see cref="Notice"/> says why.</summary>
    public bool HasAction { get; private init; }

    /// <summary>What to do next.</summary>
    /// <exception cref="InvalidOperationException">
    /// There is no action, so that no default is mistaken for one.
    /// </exception>
    public TAction Action
    {
        get => HasAction ? _action : throw new InvalidOperationException($"There is no action. {Notice}");
        init => (_action, HasAction) = (value, true);
    }

    /// <summary>The expected signal of the coming step.</summary>
    public double Forecast { get; init; }

    /// <summary>The evidence that the signal's level has changed, in nats.</summary>
    public double Statistic { get; init; }

    /// <summary>True on the one step where a change is declared.</summary>
    public bool Alarm => Change is not null;

    /// <summary>With an alarm: its first step, and the levels on either side with the cycles taken out.</summary>
    public LevelChange? Change { get; init; }

    /// <summary>Once for each alarm, on a later step: whether that change lasted.</summary>
    public Verdict? Verdict { get; init; }

    /// <summary>Why there is no action, or what was doubtful about the step. Usually null.</summary>
    public Notice? Notice { get; init; }

    /// <summary>The step and its action, or the reason for none.</summary>
    public override string ToString() =>
        HasAction ? Invariant($"Key {MessageText.Quote(Key)}, step {Step}: {_action}") : $"{Notice}";
}
