namespace QcdMdp.Detection;

/// <summary>Shiryaev over several regimes: the mean of their statistics, which takes each to be equally likely. 0 if there are none.</summary>
internal struct MixtureDetector(int alternatives, double changeProbability) : ITableDetector
{
    private readonly ShiryaevDetector[] _each =
    [
        .. Enumerable.Repeat(new ShiryaevDetector(changeProbability), alternatives),
    ];

    public double Statistic { get; private set; }

    public void Update(Evidence evidence)
    {
        var logRatios = evidence.LogRatios;
        for (var i = 0; i < _each.Length; i++)
        {
            _each[i].Update(Math.Exp(logRatios[i]), evidence.Step);
        }
        Average();
    }

    public readonly (int Alternative, long Step) Estimate()
    {
        var best = 0;
        for (var i = 1; i < _each.Length; i++)
        {
            best = _each[i].Statistic > _each[best].Statistic ? i : best;
        }
        return (best, _each[best].Estimate().Step);
    }

    public void Reset()
    {
        foreach (ref var detector in _each.AsSpan())
        {
            detector.Reset();
        }
        Statistic = 0;
    }

    public void Resume(EvidenceTable table) => Average();

    public readonly void Save(BinaryWriter writer)
    {
        foreach (var detector in _each)
        {
            detector.Save(writer);
        }
    }

    public readonly void Load(BinaryReader reader)
    {
        foreach (ref var detector in _each.AsSpan())
        {
            detector.Load(reader);
        }
    }

    private void Average()
    {
        var mean = 0.0;
        foreach (ref var detector in _each.AsSpan())
        {
            mean += detector.Statistic / _each.Length;
        }
        Statistic = Math.Min(mean, EvidenceTable.Ceiling);
    }
}
