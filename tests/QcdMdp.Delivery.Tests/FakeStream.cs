using QcdMdp.Nats.Delivery;

namespace QcdMdp.Delivery.Tests;

/// <summary>A JetStream stream's rules for storing a message, and a record of all that it ever took.</summary>
internal sealed class FakeStream(bool remembersIds)
{
    private readonly HashSet<long> _removed = [];

    /// <summary>A message's sequence number is its index plus one.</summary>
    public List<Publication> History { get; } = [];

    public IEnumerable<long> HeldSequences =>
        Enumerable.Range(1, History.Count).Select(sequence => (long)sequence).Except(_removed);

    /// <returns>Its sequence number, or 0 if a condition fails.</returns>
    public long Store(Publication message)
    {
        var duplicateOf = message.Id is null ? -1 : History.FindIndex(stored => stored.Id == message.Id);
        if (remembersIds && duplicateOf >= 0)
        {
            return duplicateOf + 1;
        }

        var followsId = message.AfterId is null || message.AfterId == History.LastOrDefault()?.Id;
        var followsSequence = message.AfterSequence is null || message.AfterSequence == History.Count;
        var followsInSubject =
            message.AfterSubjectSequence is null || message.AfterSubjectSequence == LastSequenceOf(message.Subject);
        if (!followsId || !followsSequence || !followsInSubject)
        {
            return 0;
        }

        History.Add(message);
        return History.Count;
    }

    public void Remove(long sequence) => _removed.Add(sequence);

    public StoredEntry Get(long sequence)
    {
        if (sequence < 1 || sequence > History.Count || _removed.Contains(sequence))
        {
            return null;
        }

        var message = History[(int)sequence - 1];
        return new StoredEntry(sequence, message.Id, message.Body, Time: default);
    }

    /// <returns>0 if it holds nothing under that subject.</returns>
    public long LastSequenceOf(string subject)
    {
        var sequence = History.Count;
        while (sequence > 0 && (History[sequence - 1].Subject != subject || _removed.Contains(sequence)))
        {
            sequence--;
        }

        return sequence;
    }
}
