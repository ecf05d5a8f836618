using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using QcdMdp.Inventory;

namespace QcdMdp.Models;

/// <summary>
/// The lost-sales model in O(capacity) memory. A row is the stock available after ordering. A symbol is 2 × units sold,
/// plus 1 if the shelf emptied. With seasonality, states, rows and symbols are repeated for each phase.
/// </summary>
internal sealed class InventoryModel : Model
{
    /// <summary>The limit on capacity. The time of a Bellman backup can grow with its square.</summary>
    public const int MaxCapacity = 20_000;

    /// <summary>Up to this many stock levels, working space is taken from the stack: 6 KB.</summary>
    private const int MaxLevelsOnStack = 512;

    private readonly InventorySettings _settings;

    // How many values the stock can take: 0 to the capacity.
    private readonly int _levels;
    private readonly int _symbolsPerPhase;

    // By regime and phase: P(demand = k) from the largest k that matters down to 0. In that order they line up with
    // the stock that is left, so an expectation is one dot product.
    private readonly double[][][] _descendingDemand;

    public InventoryModel(InventorySettings settings, IReadOnlyList<Demand> demands, IReadOnlyList<double> factors)
        : base(
            regimes: demands.Count,
            plantStates: settings.Limit + 1,
            phases: factors.Count,
            rows: (settings.Limit + 1) * factors.Count,
            symbols: SymbolsPerPhase(settings) * factors.Count
        )
    {
        _settings = settings;
        _levels = settings.Limit + 1;
        _symbolsPerPhase = SymbolsPerPhase(settings);
        _descendingDemand = new double[Regimes][][];
        for (var regime = 0; regime < Regimes; regime++)
        {
            _descendingDemand[regime] = new double[Phases][];
            for (var phase = 0; phase < Phases; phase++)
            {
                var demand = demands[regime].Scaled(factors[phase]);
                Tabulate(regime, phase, demand);
                _descendingDemand[regime][phase] = DescendingProbabilities(demand);
            }
        }
    }

    /// <summary>Two for each count from 0 to capacity + 1. The last count is for a reported demand above it.</summary>
    public static int SymbolsPerPhase(InventorySettings settings) => 2 * (settings.Limit + 2);

    /// <summary>The symbol within a phase. An emptied shelf says only that demand was at least what was sold.</summary>
    public static int SymbolOf(int sold, bool emptied) => (2 * sold) + (emptied ? 1 : 0);

    /// <summary>With no season, a transition's symbol is arithmetic. −1 for figures that do not add up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int PlainSymbol(int state, int action, int nextState, int capacity) =>
        AddsUp(state, action, nextState, capacity) ? UncheckedSymbol(state, action, nextState) : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int UncheckedSymbol(int state, int action, int nextState) =>
        SymbolOf(sold: state + action - nextState, emptied: nextState == 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AddsUp(int state, int action, int nextState, int capacity)
    {
        var available = state + action;
        var sold = available - nextState;
        var room = capacity - available;

        // One test for all six: the union of their bits is negative if any of them is.
        return (state | action | nextState | available | sold | room) >= 0;
    }

    public override int ActionCount(int state)
    {
        var stock = state % _levels;
        return _levels - stock;
    }

    public override int Row(int state, int action)
    {
        var isLegal = action == 0 || (action >= _settings.SmallestOrder && action % _settings.PackSize == 0);
        return isLegal ? state + action : ForbiddenRow;
    }

    public override double ActionCost(int action) => _settings.CostOfOrder(action);

    public override IEnumerable<(int Next, int Symbol)> Outcomes(int row)
    {
        var (phase, available) = Math.DivRem(row, _levels);
        for (var left = 0; left <= available; left++)
        {
            var symbol = SymbolInPhase(phase, available - left, emptied: left == 0);
            yield return (FirstStateAfter(phase) + left, symbol);
        }
    }

    public override string? Refusal(in Observation observation) => _settings.Refusal(in observation);

    public override int Symbol(in Observation observation, int phase)
    {
        var sold = observation.UnitsSold;
        if (observation.Demand is not { } demand)
        {
            return sold < 0 ? ImpossibleSymbol : SymbolInPhase(phase, (int)sold, emptied: observation.HidesDemand);
        }

        if (demand < sold)
        {
            return ImpossibleSymbol;
        }

        // A reported demand is exact, even if the shelf emptied. Those above the capacity share one symbol.
        return SymbolInPhase(phase, Math.Min(demand, _levels), emptied: demand >= _levels || observation.HidesDemand);
    }

    public override int PlainSymbol(int state, int action, int nextState) =>
        Phases == 1 && _settings.LeadTime == 0 ? PlainSymbol(state, action, nextState, capacity: _levels - 1) : -1;

    public override Impossibility WhyImpossible(in Observation transition) =>
        transition.StockImpossibility == Impossibility.None
            ? Impossibility.NoRegimeAllowsIt
            : transition.StockImpossibility;

    public override void ExpectNextValue(int regime, ReadOnlySpan<double> values, Span<double> byRow)
    {
        for (var phase = 0; phase < Phases; phase++)
        {
            var valueOfStock = values.Slice(FirstStateAfter(phase), _levels);
            var descending = _descendingDemand[regime][phase].AsSpan();
            var probability = Probability[regime].AsSpan(phase * _symbolsPerPhase);
            for (var available = 0; available < _levels; available++)
            {
                // A demand of k below what is available leaves available − k. Any more empties the shelf.
                var terms = Math.Min(available, descending.Length);
                var ifEmptied = probability[SymbolOf(available, emptied: true)] * valueOfStock[0];
                var ifSomeLeft =
                    terms == 0
                        ? 0
                        : TensorPrimitives.Dot(descending[^terms..], valueOfStock.Slice(available - terms + 1, terms));
                byRow[(phase * _levels) + available] = ifEmptied + ifSomeLeft;
            }
        }
    }

    public override void SumOverOutcomes(ReadOnlySpan<double> bySymbol, Span<double> byRow)
    {
        for (var phase = 0; phase < Phases; phase++)
        {
            var ofPhase = bySymbol[(phase * _symbolsPerPhase)..];
            var sumOfSmallerSales = 0.0;
            for (var available = 0; available < _levels; available++)
            {
                byRow[(phase * _levels) + available] = sumOfSmallerSales + ofPhase[SymbolOf(available, emptied: true)];
                sumOfSmallerSales += ofPhase[SymbolOf(available, emptied: false)];
            }
        }
    }

    /// <remarks>
    /// Ordering from stock x up to level y costs K + c(y − x) + row(y), with order cost K and unit cost c. The best y
    /// minimises row(y) + cy, in which x has no part. One pass down from a full shelf can therefore keep the best level
    /// at or above each one, in whole packs, and the choice takes O(capacity).
    /// </remarks>
    public override void ChooseActions(
        ReadOnlySpan<double> rowCosts,
        bool chargeActions,
        Span<double> values,
        Span<int> policy
    )
    {
        var unitCost = chargeActions ? _settings.UnitCost : 0;
        var orderCost = chargeActions ? _settings.OrderCost : 0;
        var pack = _settings.PackSize;
        var smallestOrder = _settings.SmallestOrder;

        // By level: the least row(y) + cy over that level and those whole packs above it, and the y that gives it.
        var leastCostFrom = _levels <= MaxLevelsOnStack ? stackalloc double[_levels] : new double[_levels];
        var bestLevelFrom = _levels <= MaxLevelsOnStack ? stackalloc int[_levels] : new int[_levels];
        for (var phaseStart = 0; phaseStart < States; phaseStart += _levels)
        {
            for (var stock = _levels - 1; stock >= 0; stock--)
            {
                var withoutOrder = rowCosts[phaseStart + stock];
                var costHere = withoutOrder + (unitCost * stock);
                var costAbove = stock + pack < _levels ? leastCostFrom[stock + pack] : double.PositiveInfinity;
                leastCostFrom[stock] = Math.Min(costHere, costAbove);
                bestLevelFrom[stock] = IsNoWorse(costHere, costAbove) ? stock : bestLevelFrom[stock + pack];

                var lowestTarget = stock + smallestOrder;
                var withOrder =
                    lowestTarget < _levels
                        ? leastCostFrom[lowestTarget] - (unitCost * stock) + orderCost
                        : double.PositiveInfinity;
                values[phaseStart + stock] = Math.Min(withoutOrder, withOrder);
                policy[phaseStart + stock] = IsNoWorse(withoutOrder, withOrder)
                    ? 0
                    : bestLevelFrom[lowestTarget] - stock;
            }
        }
    }

    /// <remarks>The same pass as <see cref="ChooseActions"/>, with a sum in place of the minimum.</remarks>
    public override void AverageActions(ReadOnlySpan<double> rowCosts, bool chargeActions, Span<double> values)
    {
        var unitCost = chargeActions ? _settings.UnitCost : 0;
        var orderCost = chargeActions ? _settings.OrderCost : 0;
        var pack = _settings.PackSize;
        var smallestOrder = _settings.SmallestOrder;
        var sumFrom = new double[_levels];
        for (var phaseStart = 0; phaseStart < States; phaseStart += _levels)
        {
            for (var stock = _levels - 1; stock >= 0; stock--)
            {
                var withoutOrder = rowCosts[phaseStart + stock];
                var sumAbove = stock + pack < _levels ? sumFrom[stock + pack] : 0;
                sumFrom[stock] = withoutOrder + (unitCost * stock) + sumAbove;

                var lowestTarget = stock + smallestOrder;
                var orderSizes = 0;
                var sumOverOrders = 0.0;
                if (lowestTarget < _levels)
                {
                    orderSizes = ((_levels - 1 - lowestTarget) / pack) + 1;
                    sumOverOrders = sumFrom[lowestTarget] + (orderSizes * (orderCost - (unitCost * stock)));
                }

                values[phaseStart + stock] = (withoutOrder + sumOverOrders) / (orderSizes + 1);
            }
        }
    }

    /// <summary>The state of an empty shelf in the phase that follows.</summary>
    private int FirstStateAfter(int phase) => (phase + 1) % Phases * _levels;

    private int SymbolInPhase(int phase, int sold, bool emptied) =>
        (phase * _symbolsPerPhase) + SymbolOf(sold, emptied);

    private void Tabulate(int regime, int phase, Demand demand)
    {
        var logTails = demand.LogTails(_levels);
        for (var units = 0; units <= _levels; units++)
        {
            SetLogProbability(regime, SymbolInPhase(phase, units, emptied: false), demand.LogProbability(units));
            SetLogProbability(regime, SymbolInPhase(phase, units, emptied: true), logTails[units]);
        }

        var meanDemand = demand.Mean;
        var meanSales = 0.0;
        for (var available = 0; available < _levels; available++)
        {
            // E min(demand, y) is the sum of P(demand ≥ k) over k = 1 … y.
            if (available > 0)
            {
                meanSales += Math.Exp(logTails[available]);
            }

            var holding = _settings.HoldingCost * (available - meanSales);
            var shortage = _settings.ShortageCost * Math.Max(0, meanDemand - meanSales);
            RowCost[regime][(phase * _levels) + available] = holding + shortage;
        }
    }

    private double[] DescendingProbabilities(Demand demand)
    {
        var count = Math.Min(_levels, demand.PracticalMaximum + 1);
        return [.. Enumerable.Range(0, count).Reverse().Select(units => Math.Exp(demand.LogProbability(units)))];
    }
}
