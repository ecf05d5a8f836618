using QcdMdp.Inventory;
using QcdMdp.Models;
using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>
/// A Poisson or negative binomial demand for each regime, fitted by its mean and variance. A period that sold out says
/// only that demand was at least its sales, so it counts with the moments that the regime gives such demand.
/// </summary>
/// <param name="symbols">By step: its <see cref="InventoryModel.SymbolOf"/>.</param>
/// <param name="regimes">How many there are.</param>
internal sealed class DemandModels(int[] symbols, int regimes) : IRegimeModels
{
    /// <summary>No period is less likely than this, so that one wild figure cannot make a regime.</summary>
    private const double LeastLikelihood = 1e-12;

    /// <summary>A regime in which nothing sells still gives a sale this chance.</summary>
    private const double LeastMean = 1e-3;

    /// <summary>Rounds of filling in what sold-out periods hide, in one fit. Each fit starts from the last.</summary>
    private const int FillingRounds = 5;

    private readonly int _mostSold = symbols.Max() / 2;
    private readonly (double Mean, double Variance)[] _moments = new (double, double)[regimes];

    public int Regimes => regimes;

    /// <summary>A mean and a variance for each.</summary>
    public int Parameters => 2 * regimes;

    public bool AreRedrawn => false;

    private int SymbolCount => InventoryModel.SymbolOf(_mostSold + 1, emptied: false);

    public IRegimeModels WithRegimes(int count) => new DemandModels(symbols, count);

    public (double Mean, double Variance) MomentsOf(int regime) => _moments[regime];

    public static Demand DemandWith(double mean, double variance) =>
        variance <= PoissonDispersion * mean ? Demand.Poisson(mean) : Demand.NegativeBinomial(mean, variance);

    public void WriteLikelihoods(Span<double> likelihoods)
    {
        for (var regime = 0; regime < regimes; regime++)
        {
            var demand = DemandWith(_moments[regime].Mean, _moments[regime].Variance);
            var logTails = demand.LogTails(_mostSold);
            var bySymbol = new double[SymbolCount];
            for (var sold = 0; sold <= _mostSold; sold++)
            {
                bySymbol[InventoryModel.SymbolOf(sold, emptied: false)] = Math.Exp(demand.LogProbability(sold));
                bySymbol[InventoryModel.SymbolOf(sold, emptied: true)] = Math.Exp(logTails[sold]);
            }

            for (var step = 0; step * regimes < likelihoods.Length; step++)
            {
                likelihoods[(step * regimes) + regime] = Math.Max(bySymbol[symbols[step]], LeastLikelihood);
            }
        }
    }

    public void Fit(ReadOnlySpan<double> chances)
    {
        for (var regime = 0; regime < regimes; regime++)
        {
            var weights = new double[SymbolCount];
            for (var step = 0; step * regimes < chances.Length; step++)
            {
                weights[symbols[step]] += chances[(step * regimes) + regime];
            }

            for (var round = 0; round < FillingRounds; round++)
            {
                _moments[regime] = FilledMoments(weights, _moments[regime]);
            }
        }
    }

    private (double Mean, double Variance) FilledMoments(double[] weights, (double Mean, double Variance) guess)
    {
        var demand = DemandWith(Math.Max(guess.Mean, LeastMean), guess.Variance);
        var top = Math.Clamp(demand.PracticalMaximum, _mostSold, InventoryModel.MaxCapacity + _mostSold);

        // Going down from the top, the tail holds the guess's demands of at least the present figure.
        var tail = default(WeightedSums);
        var all = default(WeightedSums);
        for (var units = top; units >= 0; units--)
        {
            tail = tail.Plus(Math.Exp(demand.LogProbability(units)), units, (double)units * units);
            if (units > _mostSold)
            {
                continue;
            }

            var atLeast =
                tail.Weight > LeastLikelihood ? tail : default(WeightedSums).Plus(1, units, (double)units * units);
            all = all.Plus(weights[InventoryModel.SymbolOf(units, emptied: false)], units, (double)units * units);
            all = all.Plus(weights[InventoryModel.SymbolOf(units, emptied: true)], atLeast.Mean, atLeast.MeanSquare);
        }

        return all.Weight > 0
            ? (Math.Max(all.Mean, LeastMean), all.MeanSquare - (all.Mean * all.Mean))
            : (LeastMean, 0);
    }

    private readonly record struct WeightedSums(double Weight, double Sum, double SumOfSquares)
    {
        public double Mean => Sum / Weight;

        public double MeanSquare => SumOfSquares / Weight;

        public WeightedSums Plus(double weight, double mean, double meanSquare) =>
            new(Weight + weight, Sum + (weight * mean), SumOfSquares + (weight * meanSquare));
    }
}
