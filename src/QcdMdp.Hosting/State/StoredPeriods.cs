using QcdMdp.Streaming;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.State;

/// <summary>
/// A worker's open periods, and their place in its store. What all keys share is in the checkpoint. Each key's part is
/// an entry of its own, under a numbered name, since a store cannot list its keys.
/// </summary>
internal sealed class StoredPeriods
{
    /// <summary>Starts the name of each such entry. No event may have a key that does.</summary>
    public const string NamePrefix = "$qcdmdp/periods/";

    /// <summary>
    /// An outcome's number is the position of the message that caused it, shifted by this, plus a count. So it does not
    /// depend on where in the log a worker with no state began.
    /// </summary>
    private const int BitsForCount = 24;

    private const int KeysPerLoad = 1000;

    private long _lastNumber;
    private int _storedKeys;

    private StoredPeriods(PeriodSet periods, long lastNumber, long startPosition)
    {
        Periods = periods;
        _lastNumber = lastNumber;
        _storedKeys = periods.Count;
        StartPosition = startPosition;
    }

    public PeriodSet Periods { get; }

    /// <summary>The position in the source after which reading starts.</summary>
    public long StartPosition { get; }

    /// <summary>Null for a worker that reads observations.</summary>
    /// <exception cref="StateException">The state is of the other kind of worker, or of other periods.</exception>
    public static async Task<StoredPeriods?> OpenAsync(
        PeriodOptions? options,
        IStateStore? store,
        Checkpoint stored,
        long startPosition,
        CancellationToken cancellationToken
    )
    {
        EnsureSameKind(readsEvents: options is not null, stored);
        if (options is null)
        {
            return null;
        }

        if (stored.Periods is not { } head)
        {
            return new StoredPeriods(new PeriodSet(options), lastNumber: 0, startPosition);
        }

        var keys = new List<byte[]?>();
        foreach (var names in Enumerable.Range(0, PeriodSet.CountKeys(head)).Select(NameOf).Chunk(KeysPerLoad))
        {
            var states = await store!.LoadAsync(names, cancellationToken).ConfigureAwait(false);
            keys.AddRange(
                names.Zip(states, (name, state) => state is null ? null : SavedKey.Open("", name, state).Fields)
            );
        }

        // A log that is new counts its positions from the start, and so do the numbers.
        var lastNumber = startPosition == 0 && stored.Source.Length > 0 ? 0 : stored.LastNumber;
        return new StoredPeriods(PeriodSet.Restore(options, head, keys), lastNumber, startPosition);
    }

    /// <summary>The number of the next outcome that a message causes.</summary>
    public long NextNumber(long position)
    {
        _lastNumber = Math.Max(_lastNumber + 1, position << BitsForCount);
        return _lastNumber;
    }

    /// <summary>Adds what has changed to a commit.</summary>
    public Checkpoint AddChanges(Checkpoint checkpoint, List<(string Key, byte[] State)> states)
    {
        var (head, keys) = Periods.SaveChanges();
        foreach (var (number, state) in keys)
        {
            var name = NameOf(number);
            states.Add((name, SavedKey.Frame(SavedKey.CurrentVersion, stateIdentity: "", name, state)));
        }

        for (; _storedKeys > Periods.Count; _storedKeys--)
        {
            states.Add((NameOf(_storedKeys - 1), []));
        }

        _storedKeys = Periods.Count;
        return checkpoint with { Periods = head, LastNumber = _lastNumber };
    }

    private static string NameOf(int number) => Invariant($"{NamePrefix}{number}");

    private static void EnsureSameKind(bool readsEvents, Checkpoint stored)
    {
        if (!readsEvents && stored.Periods is not null)
        {
            throw new StateException(
                "The state holds open periods of events. Give the same period as before, or start afresh with no state."
            );
        }

        if (readsEvents && stored.Periods is null && stored.KeyCount > 0)
        {
            throw new StateException(
                "The state was made from observations, whose steps events cannot carry on. "
                    + "Start afresh with no state, and give the past sales as a history."
            );
        }
    }
}
