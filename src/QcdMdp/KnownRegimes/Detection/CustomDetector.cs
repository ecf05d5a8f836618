namespace QcdMdp.Detection;

/// <summary>A user's detector, held to the promise that the statistic is finite.</summary>
internal readonly struct CustomDetector(IDetector inner) : ITableDetector
{
    public double Statistic
    {
        get
        {
            var statistic = inner.Statistic;
            if (double.IsNaN(statistic))
            {
                throw new InvalidOperationException(
                    $"{inner.GetType().Name}.Statistic is NaN. A detector must allow for infinite log ratios."
                );
            }

            return Math.Clamp(statistic, -EvidenceTable.Ceiling, EvidenceTable.Ceiling);
        }
    }

    public void Update(Evidence evidence) => inner.Update(evidence);

    public (int Alternative, long Step) Estimate() => inner.Estimate();

    public void Reset() => inner.Reset();

    public void Resume(EvidenceTable table) { }

    public void Save(BinaryWriter writer) => inner.Save(writer);

    public void Load(BinaryReader reader) => inner.Load(reader);
}
