namespace QcdMdp.Detection;

/// <summary>
/// W ← max(W, 0) + ln L: the largest sum of log ratios that ends now. It can be negative, as in the paper.
/// </summary>
internal struct CusumDetector : ITableDetector
{
    // The step of the first term in that sum.
    private long _startStep;

    public double Statistic { get; private set; }

    public void Update(Evidence evidence) => Update(evidence.LogRatios[0], evidence.Step);

    public void Update(double logRatio, long step)
    {
        _startStep = Statistic > 0 ? _startStep : step;
        var sum = double.MaxNative(Statistic, 0) + logRatio;
        Statistic = Math.Clamp(sum, -EvidenceTable.Ceiling, EvidenceTable.Ceiling);
    }

    public readonly (int Alternative, long Step) Estimate() => (Alternative: 0, _startStep);

    public void Reset() => this = default;

    public readonly void Resume(EvidenceTable table) { }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(Statistic);
        writer.Write(_startStep);
    }

    public void Load(BinaryReader reader)
    {
        Statistic = reader.ReadDouble();
        _startStep = reader.ReadInt64();
    }
}
