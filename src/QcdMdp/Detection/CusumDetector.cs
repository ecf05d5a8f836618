namespace QcdMdp.Detection;

/// <summary>W ← max(W, 0) + ln L: the largest sum of log ratios that ends now. It can be negative, as in the paper.</summary>
internal struct CusumDetector : ITableDetector
{
    private long _start;

    public double Statistic { get; private set; }

    public void Update(Evidence evidence) => Update(evidence.LogRatios[0], evidence.Step);

    public void Update(double logRatio, long step)
    {
        _start = Statistic > 0 ? _start : step;
        Statistic = Math.Clamp(
            double.MaxNative(Statistic, 0) + logRatio,
            -EvidenceTable.Ceiling,
            EvidenceTable.Ceiling
        );
    }

    public readonly (int Alternative, long Step) Estimate() => (0, _start);

    public void Reset() => this = default;

    public readonly void Resume(EvidenceTable table) { }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        writer.Write(_start);
    }

    public void Load(BinaryReader reader)
    {
        Statistic = reader.ReadDouble();
        _start = reader.ReadInt64();
    }
}
