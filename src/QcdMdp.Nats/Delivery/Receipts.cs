namespace QcdMdp.Nats.Delivery;

/// <summary>What the broker said to some publications. One with no confirmation may still have been stored.</summary>
internal sealed class Receipts(int count)
{
    private readonly long[] _sequences = new long[count];

    /// <summary>The first thing that went wrong. Null if every receipt that was wanted is a confirmation.</summary>
    public Exception? Failure { get; set; }

    /// <summary>The places of those whose id the broker remembers, though it has stored nothing under it.</summary>
    public List<int> Spoiled { get; } = [];

    public bool IsConfirmed(int index) => _sequences[index] > 0;

    public long SequenceOf(int index) => _sequences[index];

    public void Confirm(int index, long sequence) => _sequences[index] = sequence;

    public void SpoilId(int index)
    {
        Spoiled.Add(index);
        Failure ??= TryAgainException.Quietly();
    }

    public void ThrowIfFailed()
    {
        if (Failure is not null)
        {
            throw Failure;
        }
    }
}
