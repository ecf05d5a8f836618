using static QcdMdp.Recurring.RecurringTuning;

namespace QcdMdp.Recurring;

/// <summary>
/// A cost that no controller can beat. The least cost is concave in the belief, so interpolating it between the points
/// of a lattice can only understate it (Lovejoy's bound).
/// </summary>
internal sealed class LatticeBound
{
    private readonly BeliefMoves _moves;
    private readonly HiddenModel _model;
    private readonly int _states;

    // For each of the actions: the row that it leads to, and the cost of that step.
    private readonly int[] _rows;
    private readonly double[] _stepCosts;

    public LatticeBound(BeliefMoves moves, double tolerance, CancellationToken cancellationToken)
    {
        _moves = moves;
        _model = moves.Model;
        _states = _model.Plant.States;
        Actions = new int[moves.Lattice.Points * _states];
        _rows = new int[Actions.Length];
        _stepCosts = new double[Actions.Length];

        var costs = new DiscountedValues(Actions.Length, _model.Discount);
        for (var round = 1; !costs.Sweep(Improve, maxSweeps: 1, tolerance) && round < MaxImprovements; round++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            costs.Sweep(FollowPolicy, SweepsBetweenImprovements, tolerance);
        }

        Cost = costs.Values[0] - costs.Error;
    }

    /// <summary>From state 0, sure of the first regime.</summary>
    public double Cost { get; }

    /// <summary>The best action by point, then state.</summary>
    public int[] Actions { get; }

    private void Improve(double[] values, double[] next) => _moves.ForEachPoint(point => Improve(point, values, next));

    private void Improve(int point, double[] values, double[] next)
    {
        var plant = _model.Plant;
        var rowCosts = new double[plant.Rows];
        for (var row = 0; row < rowCosts.Length; row++)
        {
            rowCosts[row] = _moves.StepCost(point, row) + FutureCost(point, row, values);
        }

        var first = point * _states;
        plant.ChooseActions(rowCosts, chargeActions: true, next.AsSpan(first, _states), Actions.AsSpan(first, _states));
        for (var node = first; node < first + _states; node++)
        {
            _rows[node] = plant.Row(node - first, Actions[node]);
            _stepCosts[node] = plant.ActionCost(Actions[node]) + _moves.StepCost(point, _rows[node]);
        }
    }

    private void FollowPolicy(double[] values, double[] next) =>
        _moves.ForEachPoint(point =>
        {
            for (var node = point * _states; node < (point + 1) * _states; node++)
            {
                next[node] = _stepCosts[node] + FutureCost(point, _rows[node], values);
            }
        });

    private double FutureCost(int point, int row, double[] values)
    {
        var future = 0.0;
        foreach (var (next, symbol) in _model.Outcomes[row])
        {
            var corners = _moves.Corners(point, symbol);
            var chances = _moves.CornerChances(point, symbol);
            for (var corner = 0; corner < corners.Length; corner++)
            {
                future += chances[corner] * values[(corners[corner] * _states) + next];
            }
        }

        return _model.Discount * future;
    }
}
