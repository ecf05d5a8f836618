namespace QcdMdp.Ordering;

/// <summary>The search behind <see cref="OrderLimits"/>.</summary>
internal sealed class PurchaseSearch
{
    /// <summary>The pairs of part plans that are tried in all, which takes about a second.</summary>
    private const double MostPairs = 2e8;

    private const int FewestBands = 64;
    private const int MostBands = 2048;

    /// <summary>Values are sums of prices in cents, and may be out by a rounding.</summary>
    private const double Rounding = 1e-7;

    /// <summary>Of two plans that cost the same, the one nearer the advice is taken.</summary>
    private const double CostOfMovingUnit = 1e-12;

    private readonly IReadOnlyList<SupplierLines> _suppliers;
    private readonly double _budget;
    private readonly int _bands;

    public PurchaseSearch(IReadOnlyList<SupplierLines> suppliers, double budget)
    {
        _suppliers = suppliers;
        _budget = budget + Rounding;
        var lines = Math.Max(1, suppliers.Sum(supplier => supplier.Lines.Count));
        _bands = (int)Math.Clamp(Math.Sqrt(MostPairs / lines), FewestBands, MostBands);
    }

    public OrderOption[][] Choose()
    {
        var chosen = _suppliers.Select(supplier => new OrderOption[supplier.Lines.Count]).ToArray();
        Part[][] bySupplier =
        [
            .. _suppliers
                .Index()
                .AsParallel()
                .AsOrdered()
                .Select(supplier => PlansOf(supplier.Item, chosen[supplier.Index])),
        ];

        // With no budget, suppliers do not bear on each other.
        var best =
            double.IsFinite(_budget) && bySupplier.Length > 0 ? [Join(bySupplier, new Limit(0, _budget))] : bySupplier;
        foreach (var plans in best)
        {
            plans.MinBy(plan => plan.Cost)!.Apply();
        }

        SpendWhatIsLeft(chosen);
        return chosen;
    }

    private static double CostOf(PurchaseLine line, OrderOption option) =>
        option.Cost + (CostOfMovingUnit * Math.Abs(option.Units - line.Advised));

    private static double ValueOf(SupplierLines supplier, OrderOption[] chosen) =>
        supplier.Lines.Zip(chosen).Sum(line => line.First.UnitCost * line.Second.Units);

    private Part[] PlansOf(SupplierLines supplier, OrderOption[] chosen)
    {
        Part[][] byLine =
        [
            .. supplier.Lines.Select(
                (line, index) =>
                    line
                        .Options.Select(option => new Part(line.UnitCost * option.Units, CostOf(line, option), () =>
                            chosen[index] = option
                        ))
                        .ToArray()
            ),
        ];

        // Past the minimum and the advice, a higher value is never wanted for its own sake.
        var advised = supplier.Lines.Sum(line => line.UnitCost * line.Advised);
        var highest = double.IsFinite(_budget) ? 2 * Math.Max(advised, supplier.MinimumValue) : supplier.MinimumValue;

        // The minimum is checked where two parts are joined, so a single line needs a second.
        Part[] nothing = [new(0, 0, () => { })];
        return Join([.. byLine, nothing], new Limit(supplier.MinimumValue - Rounding, Math.Min(highest, _budget)));
    }

    /// <summary>The plans for several parts together. Only those of the whole must reach the least value.</summary>
    private Part[] Join(ReadOnlySpan<Part[]> parts, Limit limit)
    {
        if (parts is [var only])
        {
            return Array.FindAll(only, plan => plan.Value <= _budget);
        }

        var first = Join(parts[..(parts.Length / 2)], limit with { Least = 0 });
        var second = Join(parts[(parts.Length / 2)..], limit with { Least = 0 });
        var top = Math.Min(limit.Highest - Rounding, first.Max(plan => plan.Value) + second.Max(plan => plan.Value));

        // Ordering nothing has the first band to itself, and all from the top on share the last.
        var cheapest = new (Part? First, Part? Second, double Cost)[_bands + 2];
        foreach (var one in first)
        {
            foreach (var other in second)
            {
                var (value, cost) = (one.Value + other.Value, one.Cost + other.Cost);
                if (value > _budget || (value > 0 && value < limit.Least))
                {
                    continue;
                }

                ref var best = ref cheapest[
                    value == 0 ? 0
                    : value >= top ? _bands + 1
                    : 1 + (int)(value / top * _bands)
                ];
                if (best.First is null || cost < best.Cost)
                {
                    best = (one, other, cost);
                }
            }
        }

        return
        [
            .. cheapest
                .Where(pair => pair.First is not null)
                .Select(pair => new Part(pair.First!.Value + pair.Second!.Value, pair.Cost, () =>
                {
                    pair.First.Apply();
                    pair.Second.Apply();
                })),
        ];
    }

    /// <summary>
    /// Bands leave some of the budget, or go past a minimum. Single steps make that good, the best first.
    /// </summary>
    private void SpendWhatIsLeft(OrderOption[][] chosen)
    {
        double[] values = [.. _suppliers.Zip(chosen, ValueOf)];
        for (var hasMoved = true; hasMoved; )
        {
            hasMoved = false;
            foreach (var (supplier, index, option) in StepsTowardsAdvice(chosen))
            {
                var change =
                    _suppliers[supplier].Lines[index].UnitCost * (option.Units - chosen[supplier][index].Units);
                if (
                    values.Sum() + change <= _budget
                    && values[supplier] + change >= _suppliers[supplier].MinimumValue - Rounding
                )
                {
                    (chosen[supplier][index], hasMoved) = (option, true);
                    values[supplier] += change;
                }
            }
        }
    }

    private List<(int Supplier, int Index, OrderOption Option)> StepsTowardsAdvice(OrderOption[][] chosen) =>
        [
            .. from supplier in _suppliers.Index()
            from line in supplier.Item.Lines.Index()
            let now = chosen[supplier.Index][line.Index]
            let towards = line.Item.Options.Where(option =>
                Math.Sign(option.Units - now.Units) == Math.Sign(line.Item.Advised - now.Units)
            )
            let next = towards.MinBy(option => Math.Abs(option.Units - now.Units))
            let saving = CostOf(line.Item, now) - CostOf(line.Item, next)
            where saving > 0
            orderby saving / (line.Item.UnitCost * Math.Abs(next.Units - now.Units)) descending
            select (supplier.Index, line.Index, next),
        ];

    /// <summary>A plan for some lines. Applying it writes down their sizes.</summary>
    private sealed record Part(double Value, double Cost, Action Apply);

    /// <param name="Least">The least value of a plan that orders anything.</param>
    /// <param name="Highest">The value from which plans need not be told apart.</param>
    private readonly record struct Limit(double Least, double Highest);
}
