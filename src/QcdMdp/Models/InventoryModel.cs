using System.Numerics.Tensors;
using QcdMdp.Inventory;

namespace QcdMdp.Models;

/// <summary>
/// The lost-sales model in O(capacity) memory. A row is the stock after ordering. A symbol is 2 × units sold, plus 1 if the shelf
/// emptied. With seasonality, states, rows and symbols are repeated for each phase.
/// </summary>
internal sealed class InventoryModel : Model
{
    public const int MaxCapacity = 20_000;

    private readonly InventorySettings _settings;
    private readonly int _levels;
    private readonly int _symbolsPerPhase;

    // By regime and phase: P(demand = k) from the largest k that matters down to 0, so that an expectation is one dot product.
    private readonly double[][][] _reversed;

    public InventoryModel(InventorySettings settings, IReadOnlyList<Demand> demands, IReadOnlyList<double> factors)
        : base(
            demands.Count,
            settings.Limit + 1,
            factors.Count,
            (settings.Limit + 1) * factors.Count,
            2 * (settings.Limit + 2) * factors.Count
        )
    {
        _settings = settings;
        _levels = settings.Limit + 1;
        _symbolsPerPhase = 2 * (_levels + 1);
        _reversed =
        [
            .. demands.Select(
                (demand, regime) =>
                    factors.Select((factor, phase) => Tabulate(regime, phase, demand.Scaled(factor))).ToArray()
            ),
        ];
    }

    public static int SymbolOf(int sold, bool emptied) => (2 * sold) + (emptied ? 1 : 0);

    public override int ActionCount(int state) => _levels - (state % _levels);

    public override int Row(int state, int action) =>
        action == 0 || (action >= _settings.SmallestOrder && action % _settings.PackSize == 0) ? state + action : -1;

    public override double ActionCost(int action) => _settings.CostOfOrder(action);

    public override IEnumerable<(int Next, int Symbol)> Outcomes(int row)
    {
        var (phase, shelf) = Math.DivRem(row, _levels);
        for (var left = 0; left <= shelf; left++)
        {
            yield return (NextPhase(phase) + left, (phase * _symbolsPerPhase) + SymbolOf(shelf - left, left == 0));
        }
    }

    public override string? Refusal(in Observation observation) => _settings.Refusal(in observation);

    public override int Symbol(in Observation o, int phase)
    {
        var left = o.NextState.GetValueOrDefault();
        var sold = o.State + o.Action.GetValueOrDefault() - left;
        if (o.Demand is { } demand)
        {
            return demand < sold
                ? -1
                : (phase * _symbolsPerPhase) + SymbolOf(Math.Min(demand, _levels), demand >= _levels);
        }
        return sold < 0 ? -1 : (phase * _symbolsPerPhase) + SymbolOf(sold, left == 0);
    }

    public override void Expect(int regime, ReadOnlySpan<double> values, Span<double> rows)
    {
        for (var phase = 0; phase < Phases; phase++)
        {
            var next = values.Slice(NextPhase(phase), _levels);
            var reversed = _reversed[regime][phase].AsSpan();
            var probability = Probability[regime].AsSpan(phase * _symbolsPerPhase);
            for (var shelf = 0; shelf < _levels; shelf++)
            {
                var terms = Math.Min(shelf, reversed.Length);
                rows[(phase * _levels) + shelf] =
                    (probability[SymbolOf(shelf, true)] * next[0])
                    + (terms == 0 ? 0 : TensorPrimitives.Dot(reversed[^terms..], next.Slice(shelf - terms + 1, terms)));
            }
        }
    }

    public override void SumOutcomes(ReadOnlySpan<double> symbols, Span<double> rows)
    {
        for (var phase = 0; phase < Phases; phase++)
        {
            var own = symbols[(phase * _symbolsPerPhase)..];
            var fewer = 0.0;
            for (var shelf = 0; shelf < _levels; shelf++)
            {
                rows[(phase * _levels) + shelf] = fewer + own[SymbolOf(shelf, true)];
                fewer += own[SymbolOf(shelf, false)];
            }
        }
    }

    /// <summary>In O(capacity): going down from a full shelf, keeps the best level at or above each one, in whole packs.</summary>
    public override void Choose(ReadOnlySpan<double> rows, bool chargeActions, Span<double> values, Span<int> policy)
    {
        var (unit, fee) = chargeActions ? (_settings.UnitCost, _settings.OrderCost) : (0, 0);
        var pack = _settings.PackSize;
        var smallest = _settings.SmallestOrder;
        var least = _levels <= 512 ? stackalloc double[_levels] : new double[_levels];
        var level = _levels <= 512 ? stackalloc int[_levels] : new int[_levels];
        for (var first = 0; first < States; first += _levels)
        {
            for (var stock = _levels - 1; stock >= 0; stock--)
            {
                var stay = rows[first + stock];
                var here = stay + (unit * stock);
                var above = stock + pack < _levels ? least[stock + pack] : double.PositiveInfinity;
                least[stock] = Math.Min(here, above);
                level[stock] = NoWorse(here, above) ? stock : level[stock + pack];

                var order =
                    stock + smallest < _levels
                        ? least[stock + smallest] - (unit * stock) + fee
                        : double.PositiveInfinity;
                values[first + stock] = Math.Min(stay, order);
                policy[first + stock] = NoWorse(stay, order) ? 0 : level[stock + smallest] - stock;
            }
        }
    }

    public override void AverageActions(ReadOnlySpan<double> rows, bool chargeActions, Span<double> values)
    {
        var (unit, fee) = chargeActions ? (_settings.UnitCost, _settings.OrderCost) : (0, 0);
        var pack = _settings.PackSize;
        var smallest = _settings.SmallestOrder;
        var above = new double[_levels];
        for (var first = 0; first < States; first += _levels)
        {
            for (var stock = _levels - 1; stock >= 0; stock--)
            {
                above[stock] =
                    rows[first + stock] + (unit * stock) + (stock + pack < _levels ? above[stock + pack] : 0);
                var orders = stock + smallest < _levels ? ((_levels - 1 - stock - smallest) / pack) + 1 : 0;
                var ordering = orders == 0 ? 0 : above[stock + smallest] + (orders * (fee - (unit * stock)));
                values[first + stock] = (rows[first + stock] + ordering) / (orders + 1);
            }
        }
    }

    private int NextPhase(int phase) => (phase + 1) % Phases * _levels;

    private double[] Tabulate(int regime, int phase, Demand demand)
    {
        var tails = demand.LogTails(_levels);
        var mean = demand.Mean;
        var sales = 0.0;
        for (var units = 0; units <= _levels; units++)
        {
            SetProbability(regime, (phase * _symbolsPerPhase) + SymbolOf(units, false), demand.LogProbability(units));
            SetProbability(regime, (phase * _symbolsPerPhase) + SymbolOf(units, true), tails[units]);
            if (units == _levels)
            {
                break;
            }

            // E min(demand, y) is the sum of P(demand ≥ k) over k = 1 … y.
            sales += units == 0 ? 0 : Math.Exp(tails[units]);
            RowCost[regime][(phase * _levels) + units] =
                (_settings.HoldingCost * (units - sales)) + (_settings.ShortageCost * Math.Max(0, mean - sales));
        }

        return
        [
            .. Enumerable
                .Range(0, Math.Min(_levels, demand.Reach + 1))
                .Reverse()
                .Select(units => Math.Exp(demand.LogProbability(units))),
        ];
    }
}
