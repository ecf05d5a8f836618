using QcdMdp.Models;

namespace QcdMdp.Detection;

/// <summary>The likelihood ratios of every symbol, against one regime in force.</summary>
internal sealed class EvidenceTable
{
    /// <summary>Where statistics saturate, so that they stay finite.</summary>
    public const double Ceiling = 1e300;

    private readonly double[] _logRatios;

    /// <param name="model">The plant.</param>
    /// <param name="inForce">The regime that the others are compared with.</param>
    /// <param name="watched">False for a regime too near the one in force to be a change.</param>
    /// <param name="outliers">The probability that a reported state is arbitrary.</param>
    public EvidenceTable(Model model, int inForce, Func<int, bool> watched, double outliers)
    {
        Regimes = [.. Enumerable.Range(0, model.Regimes).Where(regime => regime != inForce)];
        _logRatios = new double[model.Symbols * Width];
        var junk = outliers / model.PlantStates;
        double Log(int regime, int symbol) =>
            outliers == 0 || symbol == model.NoEvidence
                ? model.LogProbability[regime][symbol]
                : Math.Log(((1 - outliers) * model.Probability[regime][symbol]) + junk);

        foreach (var (column, regime) in Regimes.Index())
        {
            var counts = watched(regime);
            for (var symbol = 0; symbol < model.Symbols; symbol++)
            {
                // Impossible in both says nothing between the two, unless a third regime allows it: then this one is out.
                var ratio = Log(regime, symbol) - Log(inForce, symbol);
                ratio = double.IsNaN(ratio) ? (Possible(model, symbol) ? double.NegativeInfinity : 0) : ratio;
                _logRatios[(symbol * Width) + column] = counts ? Math.Min(ratio, Ceiling) : double.NegativeInfinity;
            }
        }

        Ratios = Width == 1 ? [.. _logRatios.Select(Math.Exp)] : [];
    }

    /// <summary>The regime of each column.</summary>
    public int[] Regimes { get; }

    public int Width => Regimes.Length;

    /// <summary>The ratios themselves by symbol, where there is one other regime.</summary>
    public double[] Ratios { get; }

    public double LargestLogRatio => _logRatios.Max();

    public static bool Possible(Model model, int symbol)
    {
        foreach (var regime in model.LogProbability)
        {
            if (!double.IsNegativeInfinity(regime[symbol]))
            {
                return true;
            }
        }

        return false;
    }

    public ReadOnlySpan<double> LogRatios(int symbol) => _logRatios.AsSpan(symbol * Width, Width);
}
