namespace QcdMdp.Learning;

/// <summary>
/// The regimes that a key has met. Slot 0 holds the first regime, and the others the most recent ones.
/// </summary>
internal sealed class RegimeMemory(LearningPlan plan)
{
    public const int Slots = LearningTuning.RegimesRemembered;

    private readonly List<KnownRegime> _regimes = [plan.First];

    public int Count => _regimes.Count;

    public KnownRegime this[int slot] => _regimes[slot];

    public void Clear() => _regimes.RemoveRange(1, Count - 1);

    /// <summary>Keeps a learned regime in place of its older self, or else of the one left longest ago.</summary>
    public void Remember(KnownRegime regime)
    {
        _regimes.RemoveAll(known => known.Number == regime.Number);
        if (Count == Slots)
        {
            _regimes.RemoveAt(1);
        }

        _regimes.Add(regime);
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Count - 1);
        foreach (var regime in _regimes.Skip(1))
        {
            writer.Write7BitEncodedInt(regime.Number);
            writer.WriteAll(regime.Probabilities);
            writer.WriteAll(regime.Values);
            writer.WriteAll(regime.CostShifts);
        }
    }

    public void Load(BinaryReader reader)
    {
        for (var left = reader.ReadBelow(Slots); left > 0; left--)
        {
            var number = reader.Read7BitEncodedInt();
            var probabilities = reader.ReadAll(new float[plan.Rows * plan.States]);
            var values = reader.ReadAll(new double[plan.States]);
            _regimes.Add(new KnownRegime(number, probabilities, reader.ReadAll(new double[plan.Rows]), values));
        }
    }
}
