using System.Runtime.CompilerServices;

namespace QcdMdp.Streaming;

/// <summary>A controller for each key of a <see cref="DrivenPlant{TState, TAction}"/>. It is thread-safe.</summary>
/// <typeparam name="TState">Where a plant is.</typeparam>
/// <typeparam name="TAction">What can be done.</typeparam>
public sealed class DrivenControllerSet<TState, TAction>
{
    private readonly DrivenPlant<TState, TAction> _plant;
    private readonly ConditionalWeakTable<object, SourceGuard> _sourceGuards = [];
    private readonly Lock _gate = new();
    private Dictionary<string, DrivenController<TState, TAction>> _controllers = [];

    /// <summary>Creates a set with no keys.</summary>
    /// <param name="plant">The physics and costs that all keys share.</param>
    /// <exception cref="ScenarioException">One of its settings is wrong.</exception>
    public DrivenControllerSet(DrivenPlant<TState, TAction> plant)
    {
        ArgumentNullException.ThrowIfNull(plant);

        // So that a wrong setting is refused here, and not in some later step.
        plant.CreateController();
        _plant = plant;
    }

    /// <summary>The keys at this moment, in no particular order.</summary>
    public IReadOnlyList<string> GetKeys()
    {
        lock (_gate)
        {
            return [.. _controllers.Keys];
        }
    }

    /// <summary>Takes one step of any key. A key that cannot be one gets a notice and no action.</summary>
    /// <param name="key">The plant's name, of 1 to 256 characters.</param>
    /// <param name="state">Where it is now.</param>
    /// <param name="signal">What the last step brought. NaN if that is not known.</param>
    public DrivenDecision<TAction> Next(string key, TState state, double signal)
    {
        if (UnreadableRecord.KeyRefusal(key) is { } refusal)
        {
            return Rejected(refusal);
        }

        lock (_gate)
        {
            if (!_controllers.TryGetValue(key, out var controller))
            {
                _controllers[key] = controller = _plant.CreateController(key);
            }

            return controller.Next(state, signal);
        }
    }

    /// <summary>Why a key's last action was chosen: the expected cost of each action.</summary>
    /// <exception cref="InvalidOperationException">The key has no action to explain.</exception>
    public IReadOnlyList<(TAction Action, double ExpectedCost)> Explain(string key)
    {
        lock (_gate)
        {
            return (_controllers.GetValueOrDefault(key) ?? _plant.CreateController(key)).Explain();
        }
    }

    /// <summary>Forgets a key. Its next step starts it afresh.</summary>
    /// <returns>False if the key was not known.</returns>
    public bool Remove(string key)
    {
        lock (_gate)
        {
            return _controllers.Remove(key);
        }
    }

    /// <summary>Writes every key's state. Steps on other threads wait until it has.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        lock (_gate)
        {
            var keys = _controllers.Select(held => (held.Key, held.Value.Save()));
            Snapshot.Write(_plant.StateIdentity, _controllers.Count, keys, stream);
        }
    }

    /// <summary>
    /// Replaces all keys with those that <see cref="Save"/> wrote. Each goes on exactly as it would have.
    /// </summary>
    /// <exception cref="StateException">
    /// The snapshot is damaged, newer, or of a plant with another horizon or other cycles. Nothing has changed.
    /// </exception>
    public void Restore(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var restored = new Dictionary<string, DrivenController<TState, TAction>>();
        Snapshot.Read(_plant.StateIdentity, StoredState.OfDrivenPlant, stream, (key, state) =>
            restored[key] = _plant.RestoreController(key, state)
        );
        lock (_gate)
        {
            _controllers = restored;
        }
    }

    internal SourceGuard GuardOf(object source) => _sourceGuards.GetOrCreateValue(source);

    internal DrivenResult<T, TAction> Receive<T>(T record, Func<T, (string Key, TState State, double Signal)> read)
    {
        (string Key, TState State, double Signal) reading;
        try
        {
            reading = read(record);
        }
        catch (Exception e) when (UnreadableRecord.Caused(e))
        {
            return new(record, Rejected(UnreadableRecord.Reason("a key, a state and a signal", e)));
        }

        return new(record, Next(reading.Key, reading.State, reading.Signal));
    }

    private static DrivenDecision<TAction> Rejected(string reason) =>
        new() { Key = "", Notice = new Notice(NoticeKind.Rejected, Key: "", Step: 0, reason) };
}
