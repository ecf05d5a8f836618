using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>
/// A table of transitions for each regime, in one of the <see cref="TableShape"/>s.
/// </summary>
internal sealed class TableModels : IRegimeModels
{
    private const int Distances = (2 * FarthestMove) + 1;

    /// <summary>Rounds of proportional fitting in one fit of tilted tables. Each fit starts from the last.</summary>
    private const int ScalingRounds = 3;

    private readonly TransitionLog _log;
    private readonly LoggedCosts _logged;
    private readonly TableShape _shape;

    // By cell, then regime.
    private readonly double[] _probabilities;
    private readonly double[] _counts;

    // Cells of one class have the same chances. In a tilted table these go with the class's weight, times a factor by
    // distance and regime.
    private readonly int[] _classOfCell;
    private readonly double[] _classWeights;
    private readonly Range[] _rowClasses;
    private readonly LevelBlend _blend;
    private readonly int[] _distanceOfCell;
    private readonly double[] _distanceFactors;

    public TableModels(TransitionLog log, LoggedCosts logged, TableShape shape, int regimes)
    {
        _log = log;
        _logged = logged;
        _shape = shape;
        Regimes = regimes;
        var cells = log.Cells.EntryCount;
        _probabilities = new double[cells * regimes];
        _counts = new double[cells * regimes];
        (_classOfCell, _rowClasses) = Classify();
        _blend = new LevelBlend(_rowClasses, regimes);
        _classWeights = [.. Enumerable.Repeat(1.0, _classOfCell.Max() + 1)];
        _distanceOfCell = [.. Enumerable.Range(0, log.Rows).SelectMany(DistancesOf)];
        _distanceFactors = [.. Enumerable.Repeat(1.0, Distances * regimes)];
        Costs = logged.DependOnRegime ? new RegimeCosts(log, logged, regimes) : null;
    }

    public int Regimes { get; }

    /// <summary>Null unless costs depend on the regime.</summary>
    public RegimeCosts? Costs { get; }

    public int Parameters
    {
        get
        {
            var ofTable = _classWeights.Length - _rowClasses.Length;
            var ofFurtherRegimes = _shape switch
            {
                TableShape.Levels when Regimes > 1 => ofTable + Regimes - 2,
                TableShape.Tilted => (Regimes - 1) * (_distanceOfCell.Distinct().Count() - 1),
                _ => (Regimes - 1) * ofTable,
            };
            return ofTable + ofFurtherRegimes + (Costs?.Parameters ?? 0);
        }
    }

    public bool AreRedrawn => _shape == TableShape.Levels;

    public IRegimeModels WithRegimes(int regimes) => new TableModels(_log, _logged, _shape, regimes);

    public double Probability(int cell, int regime) => _probabilities[(cell * Regimes) + regime];

    public void WriteLikelihoods(Span<double> likelihoods)
    {
        var regimes = Regimes;
        for (var step = 0; step * regimes < likelihoods.Length; step++)
        {
            var ofCell = _log.CellOfStep[step] * regimes;
            for (var regime = 0; regime < regimes; regime++)
            {
                likelihoods[(step * regimes) + regime] = _probabilities[ofCell + regime];
            }
        }

        Costs?.MultiplyLikelihoods(likelihoods);
    }

    public void Fit(ReadOnlySpan<double> chances)
    {
        var regimes = Regimes;
        Array.Fill(_counts, LeastVisits / regimes);
        for (var step = 0; step * regimes < chances.Length; step++)
        {
            var ofCell = _log.CellOfStep[step] * regimes;
            for (var regime = 0; regime < regimes; regime++)
            {
                _counts[ofCell + regime] += chances[(step * regimes) + regime];
            }
        }

        switch (_shape)
        {
            case TableShape.Levels:
                FitLevels();
                break;
            case TableShape.Tilted:
                FitTilted();
                break;
            default:
                FitFree();
                break;
        }

        Costs?.Fit(chances);
    }

    /// <summary>
    /// Where states are alike, rows of one action that make the same moves share their cells' classes.
    /// </summary>
    private (int[] ClassOfCell, Range[] RowClasses) Classify()
    {
        var areStatesAlike = _shape is TableShape.Levels or TableShape.AlikeStates;
        var firstClassByKind = new Dictionary<string, int>();
        var classOfCell = new List<int>();
        var rowClasses = new List<Range>();
        var classes = 0;
        foreach (var row in Enumerable.Range(0, _log.Rows).Where(row => _log.Visits[row] > 0))
        {
            var (state, action) = Math.DivRem(row, _log.Actions.Count);
            var moves = _log.Cells.Entries(row).Select(cell => cell.Next - state).ToArray();
            var kind = areStatesAlike ? $"{action}: {string.Join(' ', moves)}" : $"{row}";
            if (firstClassByKind.TryAdd(kind, classes))
            {
                rowClasses.Add(classes..(classes + moves.Length));
                classes += moves.Length;
            }

            classOfCell.AddRange(Enumerable.Range(firstClassByKind[kind], moves.Length));
        }

        return ([.. classOfCell], [.. rowClasses]);
    }

    private IEnumerable<int> DistancesOf(int row) =>
        _log
            .Cells.Entries(row)
            .Select(cell =>
                FarthestMove + Math.Clamp(cell.Next - (row / _log.Actions.Count), -FarthestMove, FarthestMove)
            );

    private double[] CountsByClassAndRegime()
    {
        var counts = new double[_classWeights.Length * Regimes];
        for (var place = 0; place < _counts.Length; place++)
        {
            var (cell, regime) = Math.DivRem(place, Regimes);
            counts[(_classOfCell[cell] * Regimes) + regime] += _counts[place];
        }

        return counts;
    }

    private void FitLevels()
    {
        _blend.Fit(CountsByClassAndRegime());
        for (var place = 0; place < _probabilities.Length; place++)
        {
            var (cell, regime) = Math.DivRem(place, Regimes);
            _probabilities[place] = _blend.Chance(_classOfCell[cell], regime);
        }
    }

    private void FitFree()
    {
        var ofAllRegimes = SumByClass(_counts);
        var byRegime = CountsByClassAndRegime();
        for (var row = 0; row < _log.Rows; row++)
        {
            var (first, end) = _log.CellsOf(row);
            var visits = first == end ? 0 : Sums.Of(ofAllRegimes.AsSpan(_classOfCell[first], end - first));
            for (var place = first * Regimes; place < end * Regimes; place++)
            {
                var (cell, regime) = Math.DivRem(place, Regimes);
                var pooled = PooledVisits * ofAllRegimes[_classOfCell[cell]] / visits;
                _probabilities[place] = byRegime[(_classOfCell[cell] * Regimes) + regime] + pooled;
            }
        }

        ScaleRows(_probabilities, toTotalsOf: null);
    }

    /// <summary>
    /// Scales weights and factors in turn, until the counts that they lead one to expect are those seen.
    /// </summary>
    private void FitTilted()
    {
        var expected = _probabilities;
        for (var round = 0; round < ScalingRounds; round++)
        {
            WriteTilted(expected, toTotalsOf: _counts);
            var seenByClass = SumByClass(_counts);
            var expectedByClass = SumByClass(expected);
            for (var cellClass = 0; cellClass < _classWeights.Length; cellClass++)
            {
                _classWeights[cellClass] *= seenByClass[cellClass] / expectedByClass[cellClass];
            }

            WriteTilted(expected, toTotalsOf: _counts);
            var seenByDistance = SumByDistance(_counts);
            var expectedByDistance = SumByDistance(expected);
            for (var place = 0; place < _distanceFactors.Length; place++)
            {
                _distanceFactors[place] *=
                    (seenByDistance[place] + PooledVisits) / (expectedByDistance[place] + PooledVisits);
            }
        }

        WriteTilted(_probabilities, toTotalsOf: null);
    }

    private void WriteTilted(double[] table, double[]? toTotalsOf)
    {
        for (var place = 0; place < table.Length; place++)
        {
            var (cell, regime) = Math.DivRem(place, Regimes);
            table[place] =
                _classWeights[_classOfCell[cell]] * _distanceFactors[(_distanceOfCell[cell] * Regimes) + regime];
        }

        ScaleRows(table, toTotalsOf);
    }

    private double[] SumByClass(double[] table)
    {
        var sums = new double[_classWeights.Length];
        for (var place = 0; place < table.Length; place++)
        {
            sums[_classOfCell[place / Regimes]] += table[place];
        }

        return sums;
    }

    private double[] SumByDistance(double[] table)
    {
        var sums = new double[_distanceFactors.Length];
        for (var place = 0; place < table.Length; place++)
        {
            var (cell, regime) = Math.DivRem(place, Regimes);
            sums[(_distanceOfCell[cell] * Regimes) + regime] += table[place];
        }

        return sums;
    }

    /// <summary>Scales each row of each regime to the total that it has in another table, or else to 1.</summary>
    private void ScaleRows(double[] table, double[]? toTotalsOf)
    {
        for (var row = 0; row < _log.Rows; row++)
        {
            var (first, end) = _log.CellsOf(row);
            for (var regime = 0; regime < Regimes; regime++)
            {
                var total = 0.0;
                var wanted = toTotalsOf is null ? 1.0 : 0.0;
                for (var cell = first; cell < end; cell++)
                {
                    total += table[(cell * Regimes) + regime];
                    wanted += toTotalsOf?[(cell * Regimes) + regime] ?? 0;
                }

                for (var cell = first; cell < end; cell++)
                {
                    table[(cell * Regimes) + regime] *= wanted / total;
                }
            }
        }
    }
}
