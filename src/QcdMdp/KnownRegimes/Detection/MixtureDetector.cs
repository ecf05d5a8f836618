namespace QcdMdp.Detection;

/// <summary>
/// Shiryaev over several regimes: the mean of their statistics, which takes each to be equally likely. 0 if there are
/// none.
/// </summary>
internal struct MixtureDetector(int alternatives, double changeProbability) : ITableDetector
{
    // These are structs, so a loop that changes them must take each by reference.
    private readonly ShiryaevDetector[] _byAlternative =
    [
        .. Enumerable.Repeat(new ShiryaevDetector(changeProbability), alternatives),
    ];

    public double Statistic { get; private set; }

    public void Update(Evidence evidence)
    {
        var logRatios = evidence.LogRatios;
        for (var i = 0; i < _byAlternative.Length; i++)
        {
            _byAlternative[i].Update(Math.Exp(logRatios[i]), evidence.Step);
        }

        AverageStatistics();
    }

    public readonly (int Alternative, long Step) Estimate()
    {
        var likeliest = 0;
        for (var i = 1; i < _byAlternative.Length; i++)
        {
            if (_byAlternative[i].Statistic > _byAlternative[likeliest].Statistic)
            {
                likeliest = i;
            }
        }

        return (likeliest, _byAlternative[likeliest].Estimate().Step);
    }

    public void Reset()
    {
        foreach (ref var detector in _byAlternative.AsSpan())
        {
            detector.Reset();
        }

        Statistic = 0;
    }

    public void Resume(EvidenceTable table) => AverageStatistics();

    public readonly void Save(BinaryWriter writer)
    {
        foreach (var detector in _byAlternative)
        {
            detector.Save(writer);
        }
    }

    public readonly void Load(BinaryReader reader)
    {
        foreach (ref var detector in _byAlternative.AsSpan())
        {
            detector.Load(reader);
        }
    }

    private void AverageStatistics()
    {
        var mean = 0.0;
        foreach (ref var detector in _byAlternative.AsSpan())
        {
            mean += detector.Statistic / _byAlternative.Length;
        }

        Statistic = Math.Min(mean, EvidenceTable.Ceiling);
    }
}
