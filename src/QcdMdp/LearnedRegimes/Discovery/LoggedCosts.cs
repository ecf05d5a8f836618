using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>What a log's rewards say before any regime is known: their means, and what else they depend on.</summary>
internal sealed class LoggedCosts
{
    /// <summary>A spread below this share of the costs' size is the rounding error of their means.</summary>
    private const double RoundingShare = 1e-9;

    private readonly TransitionLog _log;
    private readonly int[] _costedSteps;

    public LoggedCosts(TransitionLog log)
    {
        _log = log;
        _costedSteps =
        [
            .. Enumerable.Range(0, log.CostOfStep.Length).Where(step => !double.IsNaN(log.CostOfStep[step])),
        ];
        RowMeans = MeansBy(log.RowOfStep, log.Rows);
        CellMeans = MeansBy(log.CellOfStep, log.Cells.EntryCount);
        var withinRows = _costedSteps.Sum(step => Square(log.CostOfStep[step] - RowMeans[log.RowOfStep[step]]));
        var withinCells = _costedSteps.Sum(step => Square(Residual(step)));
        var negligible = Square(RoundingShare) * _costedSteps.Sum(step => Square(log.CostOfStep[step]));
        Spread = Math.Sqrt(withinRows / _costedSteps.Length);
        DependOnNextState = withinRows > negligible && IsExplainedByCells(withinRows, withinCells);
        DependOnRegime = withinCells > negligible && PersistBetweenVisits();
    }

    /// <summary>NaN for a row that never had a reward.</summary>
    public double[] RowMeans { get; }

    /// <summary>NaN for a cell that never had a reward.</summary>
    public double[] CellMeans { get; }

    /// <summary>The standard deviation of a cost about its row's mean.</summary>
    public double Spread { get; }

    public bool DependOnNextState { get; }

    public bool DependOnRegime { get; }

    private static double Square(double value) => value * value;

    private double Residual(int step) => _log.CostOfStep[step] - CellMeans[_log.CellOfStep[step]];

    private double[] MeansBy(int[] groupOfStep, int groups)
    {
        var sums = new double[groups];
        var counts = new int[groups];
        foreach (var step in _costedSteps)
        {
            sums[groupOfStep[step]] += _log.CostOfStep[step];
            counts[groupOfStep[step]]++;
        }

        return [.. sums.Select((sum, group) => sum / counts[group])];
    }

    /// <summary>An F test. By chance alone, each further mean explains one variance, give or take √2 of them.</summary>
    private bool IsExplainedByCells(double withinRows, double withinCells)
    {
        var cells = CellMeans.Count(double.IsFinite);
        var furtherMeans = cells - RowMeans.Count(double.IsFinite);
        var variance = withinCells / Math.Max(1, _costedSteps.Length - cells);
        return withinRows - withinCells > variance * (furtherMeans + (SureDeviations * Math.Sqrt(2.0 * furtherMeans)));
    }

    /// <summary>
    /// Regimes last, so if they differ in cost, a row's cost tends to be off on the same side as at its last visit.
    /// Noise of any shape has no such tendency.
    /// </summary>
    private bool PersistBetweenVisits()
    {
        var lastResiduals = new double[_log.Rows];
        var sum = 0.0;
        var sumOfSquares = 0.0;
        foreach (var step in _costedSteps)
        {
            var row = _log.RowOfStep[step];
            var product = Residual(step) * lastResiduals[row];
            sum += product;
            sumOfSquares += product * product;
            lastResiduals[row] = Residual(step);
        }

        return sum > SureDeviations * Math.Sqrt(sumOfSquares);
    }
}
