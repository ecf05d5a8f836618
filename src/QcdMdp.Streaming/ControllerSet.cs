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
    /// <summary>Keys are fetched this many ahead of their use: more than a processor has misses under way.</summary>
    private const int KeysAhead = 32;

    private readonly KeyTable _controllers = new();

    // Nothing that concerns all keys is done to all at once. A new era begins instead, and each key catches up when it
    // is next used. If its era is before the plan's, or before that of a save under way, it is replaced by a copy.
    private int _era;
    private int _eraOfPlan;
    private int _eraOfLastSave;
    private int _savesUnderWay;

    /// <summary>The plan that every key follows.</summary>
    public Plan Plan { get; private set; } = plan ?? throw new ArgumentNullException(nameof(plan));

    /// <summary>The number of keys.</summary>
    public int Count => _controllers.Count;

    /// <summary>Held by whoever reads or steps a set that another thread can reach.</summary>
    internal Lock Gate { get; } = new();

    internal IdleEviction? Eviction { get; set; }

    // Made when first needed, since a set may be made for each message.
    private ConditionalWeakTable<object, SourceGuard> SourceGuards => field ??= [];

    /// <summary>
    /// Reads what <see cref="Save"/> wrote, and no further. The plan may differ from the saved one in costs and
    /// thresholds.
    /// </summary>
    /// <exception cref="StateException">The snapshot is damaged, of a newer format or of another scenario.</exception>
    public static ControllerSet Restore(Plan plan, Stream stream)
    {
        var set = new ControllerSet(plan);
        Snapshot.Read(plan.StateIdentity, StoredState.OfScenario, stream, (key, state) => set.RestoreKey(key, state));
        return set;
    }

    /// <summary>
    /// Writes every key's state as it is at this call. Restored, each key goes on to exactly the decisions it would
    /// have had. Steps on other threads go on meanwhile, each key's first on a copy of its state.
    /// </summary>
    public void Save(Stream stream)
    {
        var slots = CopySlots(() =>
        {
            EnsureKeysCanBeCopied();
            _eraOfLastSave = ++_era;
            _savesUnderWay++;
        });
        try
        {
            Controller[] held = [.. slots.Select(slot => slot.Controller).OfType<Controller>()];
            Snapshot.Write(Plan.StateIdentity, held.Length, held.Select(one => (one.Key, one.Save())), stream);
        }
        finally
        {
            lock (Gate)
            {
                _savesUnderWay--;
            }
        }
    }

    /// <summary>One key's state, as <see cref="Controller.Save"/> gives it. Null if the key is not known.</summary>
    public byte[]? SaveKey(string key)
    {
        lock (Gate)
        {
            return _controllers.Find(key).Controller?.Save();
        }
    }

    /// <summary>Adds a key from its saved state, in place of any state that it has here.</summary>
    /// <exception cref="StateException">The bytes are damaged, newer, or of another key or scenario.</exception>
    public void RestoreKey(string key, ReadOnlySpan<byte> saved)
    {
        lock (Gate)
        {
            _controllers.Set(Plan.RestoreController(key, saved), _era);
        }
    }

    /// <summary>Forgets a key. Its next observation starts it afresh.</summary>
    /// <returns>False if the key was not known.</returns>
    public bool Remove(string key)
    {
        lock (Gate)
        {
            var wasHeld = _controllers.Find(key).Controller is not null;
            Retire(key);
            return wasHeld;
        }
    }

    /// <summary>The keys at this moment, in no particular order.</summary>
    public IReadOnlyList<string> GetKeys() => KeysLastUsedBefore(int.MaxValue);

    /// <summary>Which policy chose a key's last action. Null if the key is not known.</summary>
    public Mode? ModeOf(string key)
    {
        lock (Gate)
        {
            return _controllers.Find(key).Controller?.Mode;
        }
    }

    /// <summary>Puts every key under another plan from its next observation on, keeping what it has learned.</summary>
    /// <remarks>It returns at once. Each key is moved in its own next step.</remarks>
    /// <param name="plan">It may differ in costs, packs, lead times, names and thresholds.</param>
    /// <exception cref="StateException">It differs in more. Nothing has changed.</exception>
    public void ChangePlan(Plan plan)
    {
        ArgumentNullException.ThrowIfNull(plan);
        lock (Gate)
        {
            new StoredState("The set's state", "start a new set").EnsureFits(Plan.StateIdentity, plan.StateIdentity);
            EnsureKeysCanBeCopied();
            Plan = plan;
            _eraOfPlan = ++_era;
        }
    }

    /// <summary>Lets keys go that have been idle, until the result is disposed.</summary>
    /// <exception cref="InvalidOperationException">The set is doing that already.</exception>
    public IDisposable EvictIdle(EvictionOptions options) => new IdleEviction(this, options);

    /// <summary>Takes one observation of any key, as the operator does.</summary>
    /// <inheritdoc cref="Controller.TryReceive" path="/param|/returns"/>
    public bool TryReceive(in Observation observation, IObserver<Notice>? notices, out Decision decision)
    {
        lock (Gate)
        {
            return TryReceiveUnlocked(in observation, notices, out decision);
        }
    }

    /// <summary>Does what <see cref="TryReceive"/> does for each of some observations, in less time.</summary>
    /// <param name="observations">Transitions and requests, of any keys.</param>
    /// <param name="decisions">Receives the decisions, in order and with no gaps. It needs room for one each.</param>
    /// <param name="notices">
    /// Told why an observation has no decision, and of anything doubtful about one that has.
    /// </param>
    /// <param name="places">If given, receives for each decision the place of its observation.</param>
    /// <returns>The number of decisions.</returns>
    public int ReceiveAll(
        ReadOnlySpan<Observation> observations,
        Span<Decision> decisions,
        IObserver<Notice>? notices = null,
        Span<int> places = default
    )
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(decisions.Length, observations.Length, nameof(decisions));
        ArgumentOutOfRangeException.ThrowIfLessThan(
            places.IsEmpty ? int.MaxValue : places.Length,
            observations.Length,
            nameof(places)
        );
        var count = 0;
        Span<int> hashes = stackalloc int[KeysAhead];
        lock (Gate)
        {
            for (var first = 0; first < observations.Length; first += KeysAhead)
            {
                var group = observations.Slice(first, Math.Min(KeysAhead, observations.Length - first));
                _controllers.FetchAhead(group, hashes);
                count = ReceiveGroup(group, hashes, decisions, notices, places, first, count);
            }
        }

        return count;
    }

    internal SourceGuard GuardOf(object source)
    {
        lock (Gate)
        {
            return SourceGuards.GetOrCreateValue(source);
        }
    }

    /// <summary>Begins an era, and returns it. Call with the gate held.</summary>
    internal int BeginEra() => ++_era;

    internal IReadOnlyList<string> KeysLastUsedBefore(int era) =>
        [
            .. CopySlots()
                .Where(slot => slot.Controller is not null && slot.Era < era)
                .Select(slot => slot.Controller!.Key),
        ];

    /// <summary>Call with the gate held.</summary>
    internal bool EvictIfLastUsedBefore(string key, int era) =>
        _controllers.Find(key).Era < era && _controllers.Remove(key);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool TryReceiveUnlocked(in Observation observation, IObserver<Notice>? notices, out Decision decision)
    {
        if (observation is { Key: not null, Retire: false })
        {
            ref var slot = ref _controllers.Find(observation.Key);
            if (slot.Controller is { } controller && slot.Era == _era)
            {
                return controller.TryReceive(in observation, notices, out decision);
            }
        }

        decision = ReceiveUnusual(in observation, notices);
        return decision.Key is not null;
    }

    private int ReceiveGroup(
        ReadOnlySpan<Observation> group,
        ReadOnlySpan<int> hashes,
        Span<Decision> decisions,
        IObserver<Notice>? notices,
        Span<int> places,
        int firstPlace,
        int count
    )
    {
        for (var index = 0; index < group.Length; index++)
        {
            ref readonly var observation = ref group[index];
            var slot = observation is { Key: not null, Retire: false }
                ? _controllers.Find(observation.Key, hashes[index])
                : default;
            var isDecided =
                slot.Controller is not null && slot.Era == _era
                    ? slot.Controller.TryReceive(in observation, notices, out decisions[count])
                    : (decisions[count] = ReceiveUnusual(in observation, notices)).Key is not null;
            if (!places.IsEmpty)
            {
                places[count] = firstPlace + index;
            }

            count += isDecided ? 1 : 0;
        }

        return count;
    }

    // A key's first or last observation, or its first of this era.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Decision ReceiveUnusual(in Observation observation, IObserver<Notice>? notices)
    {
        var key = observation.Key;
        if (ObservationRules.IsRetirement(in observation))
        {
            Retire(key);
            return default;
        }

        var controller = key is null ? null : CaughtUp(key);
        var isHeld = controller is not null;
        if (!isHeld && key is not null && Eviction?.TryLoad(in observation, notices, out controller) == false)
        {
            return default;
        }

        // A key is kept only once it has had a decision, so that bad records take no memory.
        controller ??= Plan.CreateController(key ?? "");
        var era = _era;
        if (controller.TryReceive(in observation, notices, out var decision) && !isHeld)
        {
            _controllers.Set(controller, era);
        }

        return decision;
    }

    // Where evicted keys are kept, a new state takes the place of the old one, or that would be loaded again.
    private void Retire(string key)
    {
        if (Eviction is { BringsKeysBack: true })
        {
            _controllers.Set(Plan.CreateController(key), _era);
        }
        else
        {
            _controllers.Remove(key);
        }
    }

    // If a detector of the user's own cannot be saved, that must show to the caller and not in a step.
    private void EnsureKeysCanBeCopied()
    {
        if (Count > 0)
        {
            Plan.CreateController().Save();
        }
    }

    private Controller? CaughtUp(string key)
    {
        ref var slot = ref _controllers.Find(key);
        if (slot.Controller is null)
        {
            return null;
        }

        if (slot.Era < _eraOfPlan || (_savesUnderWay > 0 && slot.Era < _eraOfLastSave))
        {
            slot.Controller = Plan.RestoreController(key, slot.Controller.Save());
        }

        slot.Era = _era;
        return slot.Controller;
    }

    // A first copy makes the room and brings its pages in, so that the gate is held only for a quick second one.
    private KeyTable.Slot[] CopySlots(Action? atThatMoment = null)
    {
        while (true)
        {
            var copy = _controllers.Slots.ToArray();
            lock (Gate)
            {
                if (_controllers.Slots.Length == copy.Length)
                {
                    _controllers.Slots.CopyTo(copy);
                    atThatMoment?.Invoke();
                    return copy;
                }
            }
        }
    }
}
