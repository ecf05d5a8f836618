using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming;

/// <summary>The controllers of many keys under one plan: the state of the <c>Control</c> operator, for when you want to save it.</summary>
/// <remarks>Its members may be called from any thread, also while a subscription is running on it.</remarks>
/// <param name="plan">The plan that every key follows.</param>
public sealed class ControllerSet(Plan plan)
{
    private readonly KeyTable _controllers = new();

    /// <summary>The plan that every key follows.</summary>
    public Plan Plan { get; } = plan ?? throw new ArgumentNullException(nameof(plan));

    /// <summary>The number of keys.</summary>
    public int Count => _controllers.Count;

    /// <summary>Held by whoever reads or steps a set that is shared.</summary>
    internal Lock Gate { get; } = new();

    internal KeyTable Controllers => _controllers;

    /// <summary>Reads what <see cref="Save"/> wrote, and no further. The plan may differ from the saved one in costs and thresholds.</summary>
    /// <exception cref="StateException">The snapshot is damaged, of a newer format or of another scenario.</exception>
    public static ControllerSet Restore(Plan plan, Stream stream) => Snapshot.Read(plan, stream);

    /// <summary>Writes every key's state. Restored, each key goes on to exactly the decisions it would have had.</summary>
    public void Save(Stream stream)
    {
        lock (Gate)
        {
            Snapshot.Write(this, stream);
        }
    }

    /// <summary>Forgets a key. Its next observation starts it afresh.</summary>
    /// <returns>False if the key was not known.</returns>
    public bool Remove(string key)
    {
        lock (Gate)
        {
            return _controllers.Remove(key);
        }
    }

    /// <summary>The one way from an observation of a key to its decision.</summary>
    /// <returns>The decision, or one with no key if the observation has none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Decision Step(in Observation observation, IObserver<Notice>? notices)
    {
        if (
            observation.Key is not null
            && _controllers.Find(observation.Key) is { } controller
            && observation.Step == controller.LastStep + 1
            && observation.State == controller.LastState
            && controller.TryQuickly(in observation) is { Key: not null } decision
        )
        {
            controller.LastState = decision.State;
            return decision;
        }

        return StepWithCare(in observation, notices);
    }

    private static void Report(
        IObserver<Notice>? notices,
        NoticeKind kind,
        in Observation observation,
        InvariantText reason
    ) =>
        notices?.OnNext(
            new Notice(kind, observation.Key ?? "", observation.Step, Invariant(reason)) { Observation = observation }
        );

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Decision StepWithCare(in Observation o, IObserver<Notice>? notices)
    {
        if (Admit(in o, notices) is not { } controller)
        {
            return default;
        }
        if (!controller.Accept(in o, out var decision))
        {
            var cause = (Plan.Scenario.Inventory is null ? 0 : o.State + o.Action - o.NextState) switch
            {
                < 0 => "closing stock is more than opening stock plus what arrived",
                var sold when sold > o.Demand => Invariant($"demand is {o.Demand}, which is less than was sold"),
                _ => "no regime allows it",
            };
            Report(
                notices,
                NoticeKind.Impossible,
                in o,
                $"the transition ({o.State}, {o.Action}, {o.NextState}) is impossible: {cause}. It counts as no evidence. Check the record."
            );
        }

        controller.LastState = decision.State;
        return decision;
    }

    // The controller to step, made if the key is new, or null if the observation gets no decision.
    private Controller? Admit(in Observation o, IObserver<Notice>? notices)
    {
        if (o.Key is null)
        {
            Report(notices, NoticeKind.Rejected, in o, $"key is null. Name the plant or item.");
            return null;
        }

        var controller = _controllers.Find(o.Key);
        var known = controller is not null;
        controller ??= Plan.For(o.Key).CreateController();
        if (controller.Refusal(in o) is { } reason)
        {
            Report(notices, NoticeKind.Rejected, in o, $"{reason}");
            return null;
        }

        if (!known)
        {
            _controllers.Set(o.Key, controller);
        }
        if (!known || o.Reset)
        {
            return controller;
        }

        var expected = controller.LastStep + (o.Action.HasValue ? 1 : 0);
        if (o.Step < expected)
        {
            Report(
                notices,
                NoticeKind.Repeated,
                in o,
                $"the key is already at step {controller.LastStep}, so this is not counted again. To start its count afresh, send reset."
            );
            return null;
        }

        if (o.Step > expected)
        {
            Report(
                notices,
                NoticeKind.SkippedSteps,
                in o,
                $"the last step seen was {controller.LastStep}, so {o.Step - expected} never came. This one is used without them."
            );
        }
        else if (o.State != controller.LastState)
        {
            Report(
                notices,
                NoticeKind.StateMismatch,
                in o,
                $"state is {o.State}, but the last step ended in {controller.LastState}. It is used as given."
            );
        }
        return controller;
    }
}
