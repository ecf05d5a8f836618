using QcdMdp.Models;
using static QcdMdp.Safety.SafetyTuning;

namespace QcdMdp.Safety;

/// <summary>
/// What a log proves about the actions of one regime. It starts from the rule that wrote the log, and moves to a better
/// action only where the lead is beyond its errors, until none is left. That is safe policy improvement, after Laroche,
/// Trichelair and Tachet des Combes.
/// </summary>
internal sealed class ProvedActions
{
    private readonly FiniteMdp _mdp;
    private readonly LogEvidence _evidence;
    private readonly double _discount;
    private readonly int _regimes;
    private readonly int _actions;
    private readonly int[] _knownStates;
    private readonly double[] _values;

    // By row: its share of the rule, its cost-to-go under that rule, and the variance of that estimate.
    private readonly double[] _shares;
    private readonly double[] _costs;
    private readonly double[] _variances;

    public ProvedActions(Scenario scenario, FiniteMdp mdp, int[] knownStates)
    {
        (_mdp, _evidence, _discount, _regimes) = (mdp, scenario.Evidence!, scenario.Discount, scenario.Regimes.Count);
        (_actions, _knownStates) = (mdp.Actions.Count, knownStates);
        _values = new double[mdp.States.Count];
        _shares = [.. mdp.Costs.Select((cost, row) => cost is null ? 0.0 : Visits(row))];
        _costs = new double[_shares.Length];
        _variances = new double[_shares.Length];
        Evaluate();
        for (var round = 0; round < MostRounds && TryImprove(); round++)
        {
            Evaluate();
        }
    }

    public double Cost(int row) => _costs[row];

    /// <summary>Infinite for a row that the log hardly tried.</summary>
    public double Variance(int row) => _variances[row];

    private int Visits(int row) => _evidence.Visits[row / _actions][row % _actions];

    private IEnumerable<int> RowsOf(int state) => Enumerable.Range(state * _actions, _actions).Where(_mdp.IsAllowed);

    private void Evaluate()
    {
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            double[] before = [.. _values];
            Sweep();
            double[] moves = [.. _knownStates.Select(state => _values[state] - before[state])];
            if (moves.Max() - moves.Min() <= SweepTolerance * (_values.Max() - _values.Min()))
            {
                break;
            }
        }

        var range = _values.Max() - _values.Min();
        for (var row = 0; row < _costs.Length; row++)
        {
            _variances[row] =
                _mdp.IsAllowed(row) && Visits(row) >= LogEvidence.ThinVisits
                    ? VarianceOf(row, range)
                    : double.PositiveInfinity;
        }
    }

    private void Sweep()
    {
        for (var row = 0; row < _costs.Length; row++)
        {
            _costs[row] = _mdp.Costs[row].GetValueOrDefault() + (_discount * _mdp.Transitions.MeanOf(row, _values));
        }

        double[] known = [.. _knownStates.Select(ValueOf)];

        // A state that is not known counts as the worst that is.
        Array.Fill(_values, known.Max());
        foreach (var (state, value) in _knownStates.Zip(known))
        {
            _values[state] = value;
        }
    }

    private double ValueOf(int state)
    {
        var shares = _shares.AsSpan(state * _actions, _actions);
        return Sums.OfProducts(shares, _costs.AsSpan(state * _actions, _actions)) / Sums.Of(shares);
    }

    // The second term is for an outcome that the visits may not have shown yet.
    private double VarianceOf(int row, double range)
    {
        var mean = _mdp.Transitions.MeanOf(row, _values);
        var ofOneVisit = _mdp
            .Transitions.Entries(row)
            .Sum(entry => entry.Probability * Math.Pow(_values[entry.Next] - mean, 2));
        var visits = (double)Visits(row) / _regimes;
        return ((ofOneVisit + Math.Pow(_evidence.CostSpread, 2)) / visits)
            + Math.Pow(range / visits / ErrorsToProve, 2);
    }

    private bool TryImprove()
    {
        var hasImproved = false;
        foreach (var state in _knownStates)
        {
            var best = RowsOf(state).MinBy(row => _costs[row] + (ErrorsToProve * Math.Sqrt(_variances[row])));
            foreach (var row in RowsOf(state).Where(row => _shares[row] > 0))
            {
                if (_costs[row] - _costs[best] > ErrorsToProve * Math.Sqrt(_variances[row] + _variances[best]))
                {
                    _shares[best] += _shares[row];
                    _shares[row] = 0;
                    hasImproved = true;
                }
            }
        }

        return hasImproved;
    }
}
