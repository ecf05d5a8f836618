using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming;

/// <summary>
/// The controllers of many keys under one plan: the state of the <c>Control</c> operator, for when you want to save it
/// or change its plan.
/// </summary>
/// <remarks>Its members may be called from any thread, also while a subscription is running on it.</remarks>
/// <param name="plan">The plan that every key follows.</param>
/// <example>
/// <code>
/// var controllers = new ControllerSet(plan);
/// using var run = observations.Control(controllers).Subscribe(decisions.Add);
/// var snapshot = new MemoryStream();
/// controllers.Save(snapshot);
/// snapshot.Position = 0;
/// var restored = ControllerSet.Restore(plan, snapshot);
/// </code>
/// </example>
public sealed class ControllerSet(Plan plan)
{
    private KeyTable _controllers = new();

    /// <summary>The plan that every key follows.</summary>
    public Plan Plan { get; private set; } = plan ?? throw new ArgumentNullException(nameof(plan));

    /// <summary>The number of keys.</summary>
    public int Count => _controllers.Count;

    /// <summary>Held by whoever reads or steps a set that another thread can reach.</summary>
    internal Lock Gate { get; } = new();

    // Made when first needed, since a set may be made for each message.
    private ConditionalWeakTable<object, SourceGuard> SourceGuards => field ??= [];

    /// <summary>
    /// Reads what <see cref="Save"/> wrote, and no further. The plan may differ from the saved one in costs and
    /// thresholds.
    /// </summary>
    /// <exception cref="StateException">The snapshot is damaged, of a newer format or of another scenario.</exception>
    public static ControllerSet Restore(Plan plan, Stream stream) => Snapshot.Read(plan, stream);

    /// <summary>
    /// Writes every key's state. Restored, each key goes on to exactly the decisions it would have had.
    /// </summary>
    public void Save(Stream stream)
    {
        lock (Gate)
        {
            Snapshot.Write(Plan, _controllers, stream);
        }
    }

    /// <summary>One key's state, as <see cref="Controller.Save"/> gives it. Null if the key is not known.</summary>
    public byte[]? SaveKey(string key)
    {
        lock (Gate)
        {
            return _controllers.Find(key)?.Save();
        }
    }

    /// <summary>Adds a key from its saved state, in place of any state that it has here.</summary>
    /// <exception cref="StateException">The bytes are damaged, newer, or of another key or scenario.</exception>
    public void RestoreKey(string key, ReadOnlySpan<byte> saved)
    {
        lock (Gate)
        {
            _controllers.Set(Plan.RestoreController(key, saved));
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

    /// <summary>The keys at this moment, in no particular order.</summary>
    public IReadOnlyList<string> GetKeys()
    {
        lock (Gate)
        {
            return [.. _controllers.All.Select(controller => controller.Key)];
        }
    }

    /// <summary>Which policy chose a key's last action. Null if the key is not known.</summary>
    public Mode? ModeOf(string key)
    {
        lock (Gate)
        {
            return _controllers.Find(key)?.Mode;
        }
    }

    /// <summary>Puts every key under another plan from its next observation on, keeping what it has learned.</summary>
    /// <param name="plan">It may differ in costs, packs, lead times, names and thresholds.</param>
    /// <exception cref="StateException">It differs in more. Nothing has changed.</exception>
    public void ChangePlan(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        lock (Gate)
        {
            new StoredState("The set's state", "start a new set").EnsureFits(Plan.StateIdentity, plan.StateIdentity);
            var moved = new KeyTable();
            foreach (var controller in _controllers.All)
            {
                moved.Set(plan.RestoreController(controller.Key, controller.Save()));
            }

            _controllers = moved;
            Plan = plan;
        }
    }

    /// <summary>Takes one observation of any key, as the operator does.</summary>
    /// <inheritdoc cref="Controller.TryReceive" path="/param|/returns"/>
    public bool TryReceive(in Observation observation, IObserver<Notice>? notices, out Decision decision)
    {
        lock (Gate)
        {
            return TryReceiveUnlocked(in observation, notices, out decision);
        }
    }

    internal SourceGuard GuardOf(object source)
    {
        lock (Gate)
        {
            return SourceGuards.GetOrCreateValue(source);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryReceiveUnlocked(in Observation observation, IObserver<Notice>? notices, out Decision decision)
    {
        if (observation is { Key: not null, Retire: false } && _controllers.Find(observation.Key) is { } controller)
        {
            return controller.TryReceive(in observation, notices, out decision);
        }

        decision = ReceiveFirstOrLast(in observation, notices);
        return decision.Key is not null;
    }

    // A key is kept only once it has had a decision, so that bad records take no memory.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Decision ReceiveFirstOrLast(in Observation observation, IObserver<Notice>? notices)
    {
        if (observation is { Key: not null, Retire: true } && ObservationRules.Refusal(in observation) is null)
        {
            _controllers.Remove(observation.Key);
            return default;
        }

        var controller = Plan.CreateController(observation.Key ?? "");
        if (controller.TryReceive(in observation, notices, out var decision))
        {
            _controllers.Set(controller);
        }

        return decision;
    }
}
