using System.Runtime.CompilerServices;

namespace QcdMdp.Forecasting;

/// <summary>Sums over a cycle's phases, from which their scatter about the prior follows in a single pass.</summary>
internal struct CycleTotals
{
    /// <summary>A sum of demand below this counts as none, and is not divided by.</summary>
    public const double NoDemand = 1e-6;

    // With d for a phase's demand, u for its usual demand and p for its prior factor: the sums of d²/u, dp and up².
    private double _demandSquares;
    private double _products;
    private double _priorSquares;

    public double Demand { get; private set; }

    /// <summary>The demand that the prior factors would have led one to expect.</summary>
    public double DemandByPrior { get; private set; }

    /// <summary>The number of phases that have seen any demand.</summary>
    public int Phases { get; private set; }

    /// <summary>The usual demand of those phases.</summary>
    public double UsualDemand { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in CyclePhase phase, double priorFactor)
    {
        double demand = phase.Demand;
        double usual = phase.UsualDemand;
        var expected = usual * priorFactor;
        Demand += demand;
        DemandByPrior += expected;
        if (usual < NoDemand)
        {
            return;
        }

        Phases++;
        UsualDemand += usual;
        _demandSquares += demand * demand / usual;
        _products += demand * priorFactor;
        _priorSquares += expected * priorFactor;
    }

    /// <summary>The sum of (scale × d − up)² / u, multiplied out.</summary>
    public readonly double ChiSquare(double scale) =>
        (scale * scale * _demandSquares) - (2 * scale * _products) + _priorSquares;
}
