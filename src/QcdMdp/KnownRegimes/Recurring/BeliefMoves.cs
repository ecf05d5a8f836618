namespace QcdMdp.Recurring;

/// <summary>Where each symbol takes the belief from each point of a lattice, by Bayes's rule.</summary>
/// <remarks>
/// A <em>move</em> is a point and a symbol. It does not depend on the state, so it is worked out once.
/// </remarks>
internal sealed class BeliefMoves
{
    private readonly int _regimes;
    private readonly int _symbols;

    // By point, then regime: the chance that the coming step is in that regime.
    private readonly double[] _predictions;

    // By move, then corner.
    private readonly int[] _corners;
    private readonly double[] _cornerChances;

    public BeliefMoves(HiddenModel model, BeliefLattice lattice)
    {
        Model = model;
        Lattice = lattice;
        _regimes = model.Regimes;
        _symbols = model.Plant.Symbols;
        _predictions = new double[lattice.Points * _regimes];
        _corners = new int[lattice.Points * _symbols * _regimes];
        _cornerChances = new double[_corners.Length];
        for (var point = 0; point < lattice.Points; point++)
        {
            Tabulate(point);
        }
    }

    public HiddenModel Model { get; }

    public BeliefLattice Lattice { get; }

    /// <summary>Works on every point, on all cores where there is enough to share out.</summary>
    public void ForEachPoint(Action<int> work)
    {
        if (Lattice.Points * Model.OutcomeCount >= RecurringTuning.LeastOutcomesToShare)
        {
            Parallel.For(0, Lattice.Points, work);
            return;
        }

        for (var point = 0; point < Lattice.Points; point++)
        {
            work(point);
        }
    }

    /// <summary>The points around the belief that follows a symbol.</summary>
    public ReadOnlySpan<int> Corners(int point, int symbol) => _corners.AsSpan(Start(point, symbol), _regimes);

    /// <summary>The chance of the symbol, shared out among its <see cref="Corners"/> by their weights.</summary>
    public ReadOnlySpan<double> CornerChances(int point, int symbol) =>
        _cornerChances.AsSpan(Start(point, symbol), _regimes);

    /// <summary>A row's expected cost for one step, from a point.</summary>
    public double StepCost(int point, int row)
    {
        var cost = 0.0;
        for (var regime = 0; regime < _regimes; regime++)
        {
            cost += _predictions[(point * _regimes) + regime] * Model.Plant.RowCost[regime][row];
        }

        return cost;
    }

    /// <summary>Writes the chance of each regime together with the symbol, and returns their sum.</summary>
    public double JointChances(int point, int symbol, Span<double> joint)
    {
        var probabilities = Model.Probabilities(symbol);
        var total = 0.0;
        for (var regime = 0; regime < joint.Length; regime++)
        {
            joint[regime] = _predictions[(point * _regimes) + regime] * probabilities[regime];
            total += joint[regime];
        }

        return total;
    }

    private int Start(int point, int symbol) => ((point * _symbols) + symbol) * _regimes;

    private void Tabulate(int point)
    {
        for (var regime = 0; regime < _regimes; regime++)
        {
            _predictions[(point * _regimes) + regime] = Model.Chain.Predict(Lattice.Belief(point), regime);
        }

        Span<double> belief = stackalloc double[_regimes];
        for (var symbol = 0; symbol < _symbols; symbol++)
        {
            // A symbol that the point rules out has no chance, and leaves its corners at point 0.
            var chance = JointChances(point, symbol, belief);
            if (chance == 0)
            {
                continue;
            }

            for (var regime = 0; regime < _regimes; regime++)
            {
                belief[regime] /= chance;
            }

            var weights = _cornerChances.AsSpan(Start(point, symbol), _regimes);
            Lattice.Locate(belief, _corners.AsSpan(Start(point, symbol), _regimes), weights);
            for (var corner = 0; corner < _regimes; corner++)
            {
                weights[corner] *= chance;
            }
        }
    }
}
