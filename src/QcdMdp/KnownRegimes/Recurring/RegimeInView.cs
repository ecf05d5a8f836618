using QcdMdp.Models;

namespace QcdMdp.Recurring;

/// <summary>
/// Exact costs where regimes recur, for policies that need no belief: the oracle, and acting at random.
/// </summary>
internal sealed class RegimeInView
{
    /// <summary>The error allowed, as a share of the cost.</summary>
    private const double Tolerance = 1e-9;

    private readonly Model _model;
    private readonly RegimeChain _chain;
    private readonly double _discount;
    private readonly bool _actsAtRandom;

    private RegimeInView(Model model, RegimeChain chain, double discount, bool actsAtRandom)
    {
        _model = model;
        _chain = chain;
        _discount = discount;
        _actsAtRandom = actsAtRandom;
        Policies = [.. Enumerable.Range(0, chain.Regimes).Select(_ => new int[model.States])];

        // By state, then the regime of the coming step.
        var costs = new DiscountedValues(model.States * chain.Regimes, discount);
        costs.Sweep(Backup, RecurringTuning.MaxOracleSweeps, Tolerance);
        Cost = chain.ExpectAfter(regime: 0, costs.Values);
    }

    /// <summary>From state 0, after the first regime.</summary>
    public double Cost { get; }

    /// <summary>The oracle's action by the regime of the coming step, then state.</summary>
    public int[][] Policies { get; }

    /// <summary>The best policy that is told the regime of each step, and knows that it may not last.</summary>
    public static RegimeInView Oracle(Model model, RegimeChain chain, double discount) =>
        new(model, chain, discount, actsAtRandom: false);

    public static double RandomCost(Model model, RegimeChain chain, double discount) =>
        new RegimeInView(model, chain, discount, actsAtRandom: true).Cost;

    private void Backup(double[] costs, double[] next)
    {
        var regimes = _chain.Regimes;
        var byState = new double[_model.States];
        var byRow = new double[_model.Rows];
        for (var regime = 0; regime < regimes; regime++)
        {
            for (var state = 0; state < byState.Length; state++)
            {
                byState[state] = _chain.ExpectAfter(regime, costs.AsSpan(state * regimes, regimes));
            }

            _model.ExpectNextValue(regime, byState, byRow);
            for (var row = 0; row < byRow.Length; row++)
            {
                byRow[row] = _model.RowCost[regime][row] + (_discount * byRow[row]);
            }

            if (_actsAtRandom)
            {
                _model.AverageActions(byRow, chargeActions: true, byState);
            }
            else
            {
                _model.ChooseActions(byRow, chargeActions: true, byState, Policies[regime]);
            }

            for (var state = 0; state < byState.Length; state++)
            {
                next[(state * regimes) + regime] = byState[state];
            }
        }
    }
}
