using QcdMdp.Streaming;

namespace QcdMdp.Hosting.State;

/// <summary>Keeps a batch's keys in memory while it is worked on, writes them back after it, and lets idle ones go.</summary>
internal sealed class KeyCache(ControllerSet set, IStateStore? store, int maxKeys) : IDisposable
{
    private readonly KeyCodec _codec = new();
    private readonly long[] _keysByMode = [.. (store?.Checkpoint ?? Checkpoint.Start).KeysByMode];

    // The keys of the batch in hand with the mode each had before it, and the keys used since the last sweep.
    private readonly Dictionary<string, Mode?> _batch = [];
    private readonly HashSet<string> _recent = [];

    public IReadOnlyList<long> KeysByMode => _keysByMode;

    public int InMemory => set.Count;

    public async ValueTask LoadAsync(IEnumerable<string> keys)
    {
        List<string> missing = [];
        lock (set.Gate)
        {
            foreach (var key in keys)
            {
                if (_batch.ContainsKey(key))
                {
                    continue;
                }
                _batch[key] = set.Controllers.Find(key)?.Mode;
                if (store is null)
                {
                    continue;
                }
                _recent.Add(key);
                if (_batch[key] is null)
                {
                    missing.Add(key);
                }
            }
        }

        var states = missing.Count == 0 ? [] : await store!.LoadAsync(missing).ConfigureAwait(false);
        lock (set.Gate)
        {
            foreach (var (key, state) in missing.Zip(states).Where(pair => pair.Second is not null))
            {
                var controller = KeyCodec.Decode(set.Plan, key, state!);
                set.Controllers.Set(key, controller);
                _batch[key] = controller.Mode;
            }
        }
    }

    public async ValueTask CommitAsync(string source, long position)
    {
        List<(string, byte[])> states = [];
        lock (set.Gate)
        {
            foreach (var (key, before) in _batch)
            {
                if (set.Controllers.Find(key) is not { } controller)
                {
                    _recent.Remove(key);
                    continue;
                }

                if (before is { } mode)
                {
                    _keysByMode[(int)mode]--;
                }
                _keysByMode[(int)controller.Mode]++;
                if (store is not null)
                {
                    states.Add((key, _codec.Encode(controller).ToArray()));
                }
            }
        }

        if (store is not null)
        {
            await store.CommitAsync(states, new Checkpoint(source, position, [.. _keysByMode])).ConfigureAwait(false);
        }
        lock (set.Gate)
        {
            _batch.Clear();
        }
        if (_recent.Count >= (maxKeys + 1) / 2)
        {
            Sweep();
        }
    }

    /// <summary>Drops the keys that have not been used since the sweep before. With no store there is nowhere to bring them back from.</summary>
    public void Sweep()
    {
        if (store is null)
        {
            return;
        }
        lock (set.Gate)
        {
            foreach (
                var key in set
                    .Controllers.All.Select(controller => controller.Key)
                    .Where(key => !_recent.Contains(key) && !_batch.ContainsKey(key))
                    .ToArray()
            )
            {
                set.Controllers.Remove(key);
            }
            _recent.Clear();
        }
    }

    public void Dispose() => _codec.Dispose();
}
