namespace QcdMdp.Learning;

/// <summary>
/// The regimes that a key has met. Slot 0 holds the first regime, and the others the most recent ones.
/// </summary>
internal sealed class RegimeMemory(LearningPlan plan)
{
    public const int Slots = LearningTuning.RegimesRemembered;

    // Those that are remembered, then the draft, then any tables that are still unused.
    private readonly KnownRegime[] _regimes =
    [
        plan.First,
        .. Enumerable
            .Range(0, Slots)
            .Select(_ => new KnownRegime(
                plan.Reach,
                new float[plan.Reach.Entries],
                new double[plan.Rows],
                new double[plan.States]
            )),
    ];

    public int Count { get; private set; } = 1;

    /// <summary>Where a regime is written, over as many steps as that takes, before it is remembered.</summary>
    public KnownRegime Draft => _regimes[Count];

    public KnownRegime this[int slot] => _regimes[slot];

    public void Clear() => Count = 1;

    /// <summary>Keeps the draft in place of its older self, or else of the one left longest ago.</summary>
    public void RememberDraft()
    {
        int? forgotten = Count == Slots ? 1 : null;
        for (var known = 1; known < Count; known++)
        {
            forgotten = _regimes[known].Number == Draft.Number ? known : forgotten;
        }

        if (forgotten is not { } slot)
        {
            Count++;
            return;
        }

        var freed = _regimes[slot];
        Array.Copy(_regimes, slot + 1, _regimes, slot, Count - slot);
        _regimes[Count] = freed;
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Count - 1);
        foreach (var regime in _regimes[1..Count])
        {
            regime.Save(writer);
        }
    }

    public void Load(BinaryReader reader)
    {
        Count = 1 + reader.ReadBelow(Slots);
        foreach (var regime in _regimes[1..Count])
        {
            regime.Load(reader);
        }
    }
}
