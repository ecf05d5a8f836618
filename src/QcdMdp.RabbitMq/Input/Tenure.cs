using QcdMdp.RabbitMq.Connection;

namespace QcdMdp.RabbitMq.Input;

/// <summary>One unbroken turn of this worker, and what it has found of the work before it.</summary>
/// <param name="session">The connection that holds the turn.</param>
/// <param name="notes">The notes that were there when it began.</param>
/// <param name="owner">The name of this worker's state.</param>
internal sealed class Tenure(QueueSession session, IReadOnlyList<HandoverNote> notes, ulong owner)
{
    private readonly Dictionary<ulong, Queue<string>> _earlierIds = notes
        .SelectMany(note => note.Ids)
        .Distinct()
        .GroupBy(entry => entry.Fingerprint, entry => entry.Id)
        .ToDictionary(ids => ids.Key, ids => new Queue<string>(ids));

    private readonly TaskCompletionSource _settled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<ulong, string?> _cameAgain = [];

    public QueueSession Session => session;

    public long Term { get; } = notes.Select(note => note.Term).DefaultIfEmpty().Max() + 1;

    /// <summary>
    /// True if another worker has had the turn since this one last did, and may have answered its messages.
    /// </summary>
    public bool FollowsOther { get; } = notes.MaxBy(note => note.Term) is { } last && last.Owner != owner;

    /// <summary>True if that one has state, which is lost to the keys unless it comes back.</summary>
    public bool DisplacesState => FollowsOther && notes.Any(note => note.Term == Term - 1 && note.HasLearned);

    /// <summary>
    /// Completes once every message that was taken before, and that nobody has finished, has come again.
    /// </summary>
    public Task Settled => _settled.Task;

    /// <summary>
    /// For a message that has been delivered before: the id under which its outcome may have gone out.
    /// </summary>
    public string? TakeEarlierId(ulong fingerprint) =>
        _earlierIds.TryGetValue(fingerprint, out var ids) && ids.TryDequeue(out var id) ? id : null;

    /// <summary>Notes that a message which this worker had already counted is still in the queue.</summary>
    public void NoteCameAgain(ulong fingerprint)
    {
        if (!Settled.IsCompleted)
        {
            _cameAgain[fingerprint] = TakeEarlierId(fingerprint);
        }
    }

    public void Settle() => _settled.TrySetResult();

    /// <summary>
    /// Once it is settled: whether a counted message was still in the queue, and any id that it has had.
    /// </summary>
    public bool CameAgain(ulong fingerprint, out string? earlierId) =>
        _cameAgain.TryGetValue(fingerprint, out earlierId);
}
