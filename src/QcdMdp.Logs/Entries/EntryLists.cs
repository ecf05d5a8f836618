namespace QcdMdp.Logs.Entries;

/// <summary>
/// Sorts entries into a list for each key. In a long log that is mostly waiting for memory, so it is done in batches,
/// on another thread, while the next rows are parsed.
/// </summary>
/// <param name="shareRead">Gives the share of the log that has been read, from 0 to 1.</param>
/// <param name="tooManyKeys">The refusal for the entry whose key is one past the limit.</param>
internal sealed class EntryLists(Func<double> shareRead, Func<Entry, LogException> tooManyKeys)
{
    /// <summary>
    /// Enough that handing a batch over costs little, and few enough to stay in the processor's cache.
    /// </summary>
    private const int BatchSize = 8192;

    /// <summary>
    /// Lists that take turns all grow at once. Parsing goes on meanwhile, for up to this many batches.
    /// </summary>
    private const int MostBatchesAhead = 48;

    /// <summary>A list grows to the size that it seems to be heading for, but by no more than this at once.</summary>
    private const int MostGrowth = 8;

    /// <summary>And by no less, so that a wrong guess costs few copies.</summary>
    private const double LeastGrowth = 1.25;

    /// <summary>Room beyond the guess, since rows vary in length.</summary>
    private const double Spare = 1.03;

    private readonly OrderedDictionary<string, List<Entry>> _byKey = [];

    // A reader gives the same string for each row of an item, so this spares hashing its text again.
    private readonly Dictionary<object, List<Entry>> _byInstance = new(ReferenceEqualityComparer.Instance);
    private List<(string Key, Entry Entry)> _filling = [];
    private readonly Queue<(Task Filing, List<(string Key, Entry Entry)> Batch)> _handedOver = [];
    private Task _filing = Task.CompletedTask;

    /// <summary>All that has been added, in the order in which the keys first came.</summary>
    public OrderedDictionary<string, List<Entry>> Settle()
    {
        _filing.GetAwaiter().GetResult();
        File(_filling, share: 1);
        return _byKey;
    }

    public void Add(string key, in Entry entry)
    {
        _filling.Add((key, entry));
        if (_filling.Count == BatchSize)
        {
            HandOver();
        }
    }

    private void HandOver()
    {
        var (before, batch, share) = (_filing, _filling, shareRead());
        _filing = Task.Run(async () =>
        {
            await before.ConfigureAwait(false);
            File(batch, share);
        });
        _handedOver.Enqueue((_filing, batch));
        if (_handedOver.Count < MostBatchesAhead && !_handedOver.Peek().Filing.IsCompleted)
        {
            _filling = new(BatchSize);
            return;
        }

        (var oldest, _filling) = _handedOver.Dequeue();
        oldest.GetAwaiter().GetResult();
    }

    private void File(List<(string Key, Entry Entry)> batch, double share)
    {
        List<Entry>? previous = null;
        foreach (var (key, entry) in batch)
        {
            var entries = _byInstance.GetValueOrDefault(key) ?? ListOf(key, entry);

            // Items that take turns go on to the end of the log. One whose rows come together may end at any row.
            if (entries.Count == entries.Capacity && entries != previous && entries.Count > 1 && share < 1)
            {
                entries.Capacity = 1 + (int)(entries.Count * Math.Clamp(Spare / share, LeastGrowth, MostGrowth));
            }

            entries.Add(entry);
            previous = entries;
        }

        batch.Clear();
    }

    private List<Entry> ListOf(string key, in Entry entry)
    {
        if (!_byKey.TryGetValue(key, out var entries))
        {
            _byInstance[key] = _byKey[key] = entries = _byKey.Count < Limits.Keys ? [] : throw tooManyKeys(entry);
        }

        return entries;
    }
}
