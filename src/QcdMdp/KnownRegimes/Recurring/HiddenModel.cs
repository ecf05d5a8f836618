using QcdMdp.Models;

namespace QcdMdp.Recurring;

/// <summary>A plant whose regime is a hidden Markov chain, laid out for sweeps over beliefs.</summary>
internal sealed class HiddenModel
{
    // By symbol, then regime.
    private readonly double[] _probabilities;

    public HiddenModel(Model model, RegimeChain chain, double discount)
    {
        Plant = model;
        Chain = chain;
        Discount = discount;
        Outcomes = model.LikelyOutcomesByRow();
        OutcomeCount = Outcomes.Sum(row => (long)row.Length);
        _probabilities =
        [
            .. Enumerable.Range(0, model.Symbols).SelectMany(symbol => model.Probability.Select(row => row[symbol])),
        ];
    }

    public Model Plant { get; }

    public RegimeChain Chain { get; }

    public double Discount { get; }

    public int Regimes => Chain.Regimes;

    /// <summary>By row.</summary>
    public (int Next, int Symbol)[][] Outcomes { get; }

    public long OutcomeCount { get; }

    /// <summary>By regime.</summary>
    public ReadOnlySpan<double> Probabilities(int symbol) => _probabilities.AsSpan(symbol * Regimes, Regimes);
}
