using System.Runtime.InteropServices;

namespace QcdMdp.Adaptive;

/// <summary>
/// The seasonal factors of one cycle length. Each period is compared with the mean of the latest whole cycle, and the ratios are
/// shrunk towards a prior by as much as noise could explain them, so a cycle that is not there has no effect.
/// </summary>
internal sealed class Cycle(int period, IReadOnlyList<double>? prior)
{
    private const double Memory = 50;

    // A cycle counts once its scatter is this many times what noise gives, and each phase has had a few independent sales.
    private const double Significant = 2;
    private const double FewestSales = 3;

    private readonly Phase[] _phases = new Phase[period];
    private Summary _summary = new() { Scale = 1 };

    public int Period => period;

    public double Factor(int phase)
    {
        var own = _phases[phase];
        var start = prior?[phase] ?? 1;
        var weight = _summary.Strength * own.Usual;
        return weight <= 0
            ? start
            : Math.Max(0.02, start + (((_summary.Scale * own.Demand / own.Usual) - start) * weight / (weight + 1)));
    }

    /// <summary>The next phase on which the shop trades: one that two whole cycles have passed over is taken to be closed.</summary>
    public int After(int phase)
    {
        for (var ahead = 1; ahead < period; ahead++)
        {
            if (IsOpen(_phases[(phase + ahead) % period]))
            {
                return (phase + ahead) % period;
            }
        }

        return (phase + 1) % period;
    }

    /// <summary>Notes that the shop traded, whether or not anything could be learned.</summary>
    public void Visit(int phase) => _phases[phase].Visited = (ushort)++_summary.Visits;

    public void Learn(int phase, double demand, double dispersion)
    {
        _phases[phase].Latest = (float)demand;
        _phases[phase].Known = true;
        _summary.Learned = Math.Min(_summary.Learned, period) + 1;
        if (_summary.Learned < period)
        {
            return;
        }
        double sum = 0,
            shares = 0;
        for (var i = 0; i < period; i++)
        {
            if (_phases[i].Known && IsOpen(_phases[i]))
            {
                sum = sum + _phases[i].Latest;
                shares = shares + (prior?[i] ?? 1);
            }
        }

        // The first cycle has no mean until it is whole, and then counts all at once.
        var keep = (float)(1 - (1 / Memory));
        foreach (ref var own in _summary.Learned == period ? _phases.AsSpan() : _phases.AsSpan(phase, 1))
        {
            if (own.Known)
            {
                Add(ref own, (float)(sum / shares), keep);
            }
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

    // How far a period falls from its phase's earlier ones measures the noise, whether or not there is a cycle.
    private void Add(ref Phase own, float usual, float keep)
    {
        if (own.Usual > 0 && usual > 0)
        {
            var error = own.Latest - (usual * own.Demand / own.Usual);
            var fade = 1 - (1 / (Memory * period));
            _summary.Errors = (fade * _summary.Errors) + (error * error * own.Usual / (own.Usual + usual));
            _summary.PoissonErrors = (fade * _summary.PoissonErrors) + usual;
        }

        own.Demand = (keep * own.Demand) + own.Latest;
        own.Usual = (keep * own.Usual) + usual;
    }

    private bool IsOpen(in Phase phase) => (ushort)(_summary.Visits - phase.Visited) < 2 * period;

    // Empirical Bayes: the variance of the true factors about the prior is what their scatter has beyond its noise.
    private void Weigh(double dispersion)
    {
        double demand = 0,
            expected = 0,
            usual = 0,
            scatter = 0,
            count = 0;
        for (var i = 0; i < period; i++)
        {
            demand = demand + _phases[i].Demand;
            expected = expected + (_phases[i].Usual * (prior?[i] ?? 1));
        }
        if (demand < 1e-6)
        {
            _summary.Strength = 0;
            return;
        }

        _summary.Scale = expected / demand;
        for (var i = 0; i < period; i++)
        {
            if (_phases[i].Usual < 1e-6)
            {
                continue;
            }
            var gap = (_summary.Scale * _phases[i].Demand) - (_phases[i].Usual * (prior?[i] ?? 1));
            scatter = scatter + (gap * gap / _phases[i].Usual);
            usual = usual + _phases[i].Usual;
            count = count + 1;
        }

        var noise = Math.Max(
            1.1 * dispersion,
            _summary.PoissonErrors > 0 ? _summary.Errors / _summary.PoissonErrors : double.PositiveInfinity
        );
        var excess = count < 2 || demand < FewestSales * noise * count ? 0 : scatter / noise / (count - 1);
        _summary.Strength = excess <= Significant ? 0 : (excess - (Significant * Significant / excess)) * count / usual;
    }

    [StructLayout(LayoutKind.Sequential, Pack = 1)]
    private record struct Phase(float Latest, float Demand, float Usual, ushort Visited, bool Known);

    private record struct Summary(
        double Scale,
        double Strength,
        double Errors,
        double PoissonErrors,
        int Visits,
        int Learned
    );
}
