using System.Runtime.InteropServices;

namespace QcdMdp.Adaptive;

/// <summary>
/// The seasonal factors of one cycle length. Each period is compared with the mean of the latest whole cycle, and the ratios are
/// shrunk towards a prior by as much as noise could explain them, so a cycle that is not there has no effect.
/// </summary>
internal sealed class Cycle(int period, IReadOnlyList<double>? prior)
{
    private readonly Phase[] _phases = new Phase[period];
    private Summary _summary = new() { Scale = 1 };

    public int Period => period;

    public double Factor(int phase)
    {
        var (own, start) = (_phases[phase], prior?[phase] ?? 1);
        var weight = _summary.Strength * own.Usual;
        return weight <= 0 ? start : Math.Max(0.02, start + (((_summary.Scale * own.Demand / own.Usual) - start) * weight / (weight + 1)));
    }

    /// <summary>The next phase on which the shop trades: one that two whole cycles have passed over is taken to be closed.</summary>
    public int After(int phase)
    {
        for (var ahead = 1; ahead < period; ahead++)
        {
            if (IsOpen(_phases[(phase + ahead) % period]))
                return (phase + ahead) % period;
        }

        return (phase + 1) % period;
    }

    /// <summary>Notes that the shop traded, whether or not anything could be learned.</summary>
    public void Visit(int phase) => _phases[phase].Visited = ++_summary.Visits;

    public void Learn(int phase, double demand, double dispersion)
    {
        (_phases[phase].Latest, _phases[phase].Known) = ((float)demand, 1);
        if (++_summary.Learned < period)
            return;
        double sum = 0, shares = 0;
        for (var i = 0; i < period; i++)
        {
            if (_phases[i].Known > 0 && IsOpen(_phases[i]))
                (sum, shares) = (sum + _phases[i].Latest, shares + (prior?[i] ?? 1));
        }

        // The first cycle has no mean until it is whole, and then counts all at once.
        var keep = (float)(1 - (1 / K.SeasonMemory));
        foreach (ref var own in _summary.Learned == period ? _phases.AsSpan() : _phases.AsSpan(phase, 1))
        {
            if (own.Known > 0)
                (own.Demand, own.Usual) = ((keep * own.Demand) + own.Latest, (keep * own.Usual) + (float)(sum / shares));
        }

        Weigh(dispersion);
    }

    public void Clear()
    {
        Array.Clear(_phases);
        _summary = new() { Scale = 1 };
    }

    public void Save(BinaryWriter writer)
    {
        writer.Write(MemoryMarshal.AsBytes(_phases.AsSpan()));
        writer.Write(MemoryMarshal.AsBytes(new Span<Summary>(ref _summary)));
    }

    public void Load(BinaryReader reader)
    {
        reader.ReadExactly(MemoryMarshal.AsBytes(_phases.AsSpan()));
        reader.ReadExactly(MemoryMarshal.AsBytes(new Span<Summary>(ref _summary)));
    }

    private bool IsOpen(in Phase phase) => unchecked(_summary.Visits - phase.Visited) < 2 * period;

    // Empirical Bayes: the variance of the true factors about the prior is what their scatter has beyond its noise.
    private void Weigh(double dispersion)
    {
        double demand = 0, expected = 0, usual = 0, scatter = 0, count = 0;
        for (var i = 0; i < period; i++)
            (demand, expected) = (demand + _phases[i].Demand, expected + (_phases[i].Usual * (prior?[i] ?? 1)));
        if (demand < 1e-6)
        {
            _summary.Strength = 0;
            return;
        }

        _summary.Scale = expected / demand;
        for (var i = 0; i < period; i++)
        {
            if (_phases[i].Usual < 1e-6)
                continue;
            var gap = (_summary.Scale * _phases[i].Demand) - (_phases[i].Usual * (prior?[i] ?? 1));
            (scatter, usual, count) = (scatter + (gap * gap / _phases[i].Usual), usual + _phases[i].Usual, count + 1);
        }

        _summary.Strength = count < 2 ? 0 : Math.Max(0, (scatter / dispersion) - (K.SeasonDoubt * count)) / usual;
    }

    private record struct Phase(float Latest, float Demand, float Usual, int Visited, int Known);

    private record struct Summary(double Scale, double Strength, int Visits, int Learned);
}
