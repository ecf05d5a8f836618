namespace QcdMdp.Recurring;

/// <summary>
/// A short cut through one state's plans. Beliefs are cut into equal boxes, and a box is <em>settled</em> if one plan
/// is cheaper, all over it, than every plan with another action. With three regimes this makes a step four times as
/// fast.
/// </summary>
internal sealed class SettledCells
{
    /// <summary>In place of an action.</summary>
    public const int Unsettled = -1;

    // Finer boxes are more often settled, and take longer to work out.
    private const int MostCells = 4096;
    private const int MostCellsPerSide = 256;

    /// <summary>The cells that all states may have together, which bounds the time and the memory.</summary>
    private const int MostCellsInAll = 100_000;

    private readonly int _side;
    private readonly int[] _actions;

    /// <param name="plans">The state's plans, with their costs by regime, lowest action first.</param>
    /// <param name="states">How many states there are.</param>
    public SettledCells((int Action, double[] Costs)[] plans, int states)
    {
        // The coordinates are the chances of every regime but the first.
        var dimensions = plans[0].Costs.Length - 1;
        var cells = Math.Clamp(MostCellsInAll / states, 1, MostCells);
        _side = Math.Min((int)Math.Pow(cells, 1.0 / dimensions), MostCellsPerSide);
        _actions = new int[(int)Math.Pow(_side, dimensions)];
        var centre = new double[dimensions + 1];
        for (var cell = 0; cell < _actions.Length; cell++)
        {
            WriteCentre(cell, centre);
            var holdsNoBelief = centre[0] < -dimensions * HalfWidth;
            _actions[cell] = holdsNoBelief ? Unsettled : Settle(plans, centre);
        }
    }

    private double HalfWidth => 0.5 / _side;

    public int Action(ReadOnlySpan<double> belief)
    {
        var cell = 0;
        for (var regime = 1; regime < belief.Length; regime++)
        {
            cell = (cell * _side) + Math.Min(double.ConvertToIntegerNative<int>(belief[regime] * _side), _side - 1);
        }

        return _actions[cell];
    }

    private void WriteCentre(int cell, double[] centre)
    {
        centre[0] = 1;
        for (var regime = centre.Length - 1; regime > 0; regime--)
        {
            (cell, var place) = Math.DivRem(cell, _side);
            centre[regime] = ((double)place / _side) + HalfWidth;
            centre[0] -= centre[regime];
        }
    }

    private int Settle((int Action, double[] Costs)[] plans, double[] centre)
    {
        var best = plans.MinBy(plan => Sums.OfProducts(centre, plan.Costs));
        foreach (var (action, costs) in plans)
        {
            if (action != best.Action && LeastExcess(costs, best.Costs, centre) <= 0)
            {
                return Unsettled;
            }
        }

        return best.Action;
    }

    /// <summary>
    /// The least by which a plan costs more than another within a box. It is linear, so that is at a corner.
    /// </summary>
    private double LeastExcess(double[] costs, double[] other, double[] centre)
    {
        var inFirst = costs[0] - other[0];
        var least = inFirst;
        for (var regime = 1; regime < centre.Length; regime++)
        {
            var slope = costs[regime] - other[regime] - inFirst;
            least += (slope * centre[regime]) - (Math.Abs(slope) * HalfWidth);
        }

        return least;
    }
}
