using QcdMdp.Models;

namespace QcdMdp.Detection;

/// <summary>
/// The likelihood ratios of every symbol, against one regime in force. Each other regime is an <em>alternative</em>.
/// </summary>
internal sealed class EvidenceTable
{
    /// <summary>Where statistics saturate, so that they stay finite: a round number below the largest double.</summary>
    public const double Ceiling = 1e300;

    // By symbol, then alternative.
    private readonly double[] _logRatios;

    /// <param name="model">The plant.</param>
    /// <param name="inForce">The regime that the others are compared with.</param>
    /// <param name="isWatched">False for a regime too near the one in force to be a change.</param>
    /// <param name="outlierProbability">The probability that a reported state is arbitrary.</param>
    public EvidenceTable(Model model, int inForce, Func<int, bool> isWatched, double outlierProbability)
    {
        Model = model;
        Regimes = [.. Enumerable.Range(0, model.Regimes).Where(regime => regime != inForce)];
        _logRatios = new double[model.Symbols * Alternatives];
        foreach (var (alternative, regime) in Regimes.Index())
        {
            var watched = isWatched(regime);
            for (var symbol = 0; symbol < model.Symbols; symbol++)
            {
                _logRatios[(symbol * Alternatives) + alternative] = watched
                    ? LogRatio(model, regime, inForce, symbol, outlierProbability)
                    : double.NegativeInfinity;
            }
        }

        Ratios = Alternatives == 1 ? [.. _logRatios.Select(Math.Exp)] : [];
    }

    public Model Model { get; }

    /// <summary>The regime of each alternative.</summary>
    public int[] Regimes { get; }

    /// <summary>The ratios themselves by symbol, where there is one alternative. It spares a step an exp.</summary>
    public double[] Ratios { get; }

    public double LargestLogRatio => _logRatios.Max();

    private int Alternatives => Regimes.Length;

    /// <summary>One for each alternative.</summary>
    public ReadOnlySpan<double> LogRatios(int symbol) => _logRatios.AsSpan(symbol * Alternatives, Alternatives);

    private static double LogRatio(Model model, int regime, int inForce, int symbol, double outlierProbability)
    {
        var logRatio =
            model.LogLikelihood(regime, symbol, outlierProbability)
            - model.LogLikelihood(inForce, symbol, outlierProbability);
        if (!double.IsNaN(logRatio))
        {
            return Math.Min(logRatio, Ceiling);
        }

        // Impossible in both says nothing between the two, unless a third regime allows it: then this one is out.
        return model.IsPossible(symbol) ? double.NegativeInfinity : 0;
    }
}
