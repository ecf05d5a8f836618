using QcdMdp.Ordering;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.State;

/// <summary>
/// Keeps a batch's keys in memory while it is worked on, writes them back after it, and lets idle ones go.
/// </summary>
/// <param name="controllers">The keys in memory.</param>
/// <param name="store">Where the others are. With none, every key stays in memory.</param>
/// <param name="stored">The store's checkpoint.</param>
/// <param name="maxKeys">About the most keys to keep in memory.</param>
internal sealed class KeyCache(ControllerSet controllers, IStateStore? store, Checkpoint stored, int maxKeys)
{
    // A sweep comes on a timer's thread.
    private readonly Lock _gate = new();

    // The keys of the batch in hand, with the mode that each had before it, or null if it is new.
    private readonly Dictionary<string, Mode?> _batchKeys = [];
    private readonly HashSet<string> _usedSinceSweep = [];

    /// <summary>What a key with no state starts from.</summary>
    public History? History { get; init; }

    /// <summary>The open periods, which are committed together with the keys.</summary>
    public StoredPeriods? Periods { get; init; }

    public ControllerSet Controllers => controllers;

    public bool IsDurable => store is not null;

    /// <summary>As of the last commit.</summary>
    public Checkpoint Checkpoint { get; private set; } = stored;

    public IReadOnlyList<long> KeysByMode => Checkpoint.KeysByMode;

    public int InMemory => controllers.Count;

    /// <summary>The most keys that one batch may load. Memory also holds those of the batches before it.</summary>
    public int MostInBatch => IsDurable ? HalfOfMemory : int.MaxValue;

    /// <summary>The store, if it can list its keys.</summary>
    public IKeyDirectory? Directory => store as IKeyDirectory;

    private int HalfOfMemory => (maxKeys + 1) / 2;

    /// <summary>
    /// Starts a batch: brings into memory those of its keys that are only in the store or the history.
    /// </summary>
    public async ValueTask LoadAsync(IEnumerable<string> keys, CancellationToken cancellationToken)
    {
        var missing = AddToBatch(keys);
        if (missing.Count == 0)
        {
            return;
        }

        var states = store is null
            ? new byte[]?[missing.Count]
            : await store.LoadAsync(missing, cancellationToken).ConfigureAwait(false);
        lock (_gate)
        {
            foreach (var (key, state) in missing.Zip(states))
            {
                if (state is { Length: > 0 })
                {
                    controllers.RestoreKey(key, state);
                    _batchKeys[key] = controllers.ModeOf(key);
                }
                else if (History?.StateOf(key) is { } learned)
                {
                    controllers.RestoreKey(key, learned);
                }
            }
        }
    }

    /// <summary>Ends a batch: stores its keys, together with a checkpoint.</summary>
    public async Task CommitAsync(Checkpoint checkpoint, CancellationToken cancellationToken)
    {
        checkpoint = checkpoint with { KeysByMode = CountModes() };
        if (store is not null)
        {
            var states = SaveBatchKeys();
            checkpoint = Periods?.AddChanges(checkpoint, states) ?? checkpoint;
            await store.CommitAsync(states, checkpoint, cancellationToken).ConfigureAwait(false);
        }

        EndBatch(checkpoint);
    }

    /// <summary>
    /// Between batches: records that the last one has been published, so that a restart does not resend it.
    /// </summary>
    public Task ClearOutboxAsync(CancellationToken cancellationToken) =>
        Checkpoint.Outbox.IsEmpty
            ? Task.CompletedTask
            : CommitAsync(Checkpoint with { Outbox = default }, cancellationToken);

    /// <summary>Between batches: moves the keys in memory to a plan, unless they are under it already.</summary>
    public void Follow(Plan plan)
    {
        if (plan != controllers.Plan)
        {
            controllers.ChangePlan(plan);
        }
    }

    /// <summary>Between batches: makes a key as new, and stores it.</summary>
    public async Task ResetAsync(string key, CancellationToken cancellationToken)
    {
        await LoadAsync([key], cancellationToken).ConfigureAwait(false);
        controllers.RestoreKey(key, controllers.Plan.CreateController(key).Save());
        await CommitAsync(Checkpoint, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Between batches: forgets a key, in memory and in the store.</summary>
    public async Task RemoveAsync(string key, CancellationToken cancellationToken)
    {
        await LoadAsync([key], cancellationToken).ConfigureAwait(false);
        controllers.Remove(key);
        await CommitAsync(Checkpoint, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Drops the keys that have not been used since the sweep before.</summary>
    public void Sweep()
    {
        if (store is null)
        {
            return;
        }

        lock (_gate)
        {
            foreach (var key in controllers.GetKeys())
            {
                if (!_usedSinceSweep.Contains(key) && !_batchKeys.ContainsKey(key))
                {
                    controllers.Remove(key);
                }
            }

            _usedSinceSweep.Clear();
        }
    }

    private void EndBatch(Checkpoint checkpoint)
    {
        Checkpoint = checkpoint;
        lock (_gate)
        {
            _batchKeys.Clear();

            // Memory holds the keys used since the last sweep and those of the time before, so each may be half.
            if (_usedSinceSweep.Count >= HalfOfMemory)
            {
                Sweep();
            }
        }
    }

    // Returns the keys that are not in memory.
    private List<string> AddToBatch(IEnumerable<string> keys)
    {
        var missing = new List<string>();
        lock (_gate)
        {
            foreach (var key in keys)
            {
                if (_batchKeys.ContainsKey(key))
                {
                    continue;
                }

                var mode = controllers.ModeOf(key);
                _batchKeys[key] = mode;
                if (mode is null)
                {
                    missing.Add(key);
                }

                if (IsDurable)
                {
                    _usedSinceSweep.Add(key);
                }
            }
        }

        return missing;
    }

    private long[] CountModes()
    {
        long[] counts = [.. Checkpoint.KeysByMode];
        foreach (var (key, modeBefore) in _batchKeys)
        {
            if (modeBefore is { } before)
            {
                counts[(int)before]--;
            }

            if (controllers.ModeOf(key) is { } now)
            {
                counts[(int)now]++;
            }
        }

        return counts;
    }

    // A new key whose every message was rejected has no entry. One that has ended gets an empty one.
    private List<(string Key, byte[] State)> SaveBatchKeys()
    {
        var states = new List<(string, byte[])>(_batchKeys.Count);
        foreach (var (key, modeBefore) in _batchKeys)
        {
            var state = controllers.SaveKey(key);
            if (state is not null || modeBefore is not null)
            {
                states.Add((key, state ?? []));
            }
        }

        return states;
    }
}
