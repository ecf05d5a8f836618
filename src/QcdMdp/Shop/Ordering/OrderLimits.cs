namespace QcdMdp.Ordering;

/// <summary>One line of a purchase, with the sizes that it may have.</summary>
/// <param name="UnitCost">What a unit adds to the order's value.</param>
/// <param name="Advised">The size that is best for the item alone. It must be among the options.</param>
/// <param name="Options">Its legal sizes, such as <see cref="History.PriceOrders"/> gives. One must be 0.</param>
public sealed record PurchaseLine(double UnitCost, int Advised, IReadOnlyList<OrderOption> Options);

/// <summary>All that may be ordered from one supplier.</summary>
/// <param name="MinimumValue">The least that its order may be worth, unless there is none.</param>
/// <param name="Lines">Its items.</param>
public sealed record SupplierLines(double MinimumValue, IReadOnlyList<PurchaseLine> Lines);

/// <summary>
/// Fits the orders of many items to their suppliers' minimums and to a budget, at the least expected cost.
/// </summary>
/// <remarks>
/// This is a knapsack with a choice for each line. Halves of the purchase are solved for every value that they could
/// have, and then joined. It is exact while those values are few, and otherwise keeps the cheapest in each narrow band.
/// </remarks>
public static class OrderLimits
{
    /// <summary>Chooses each line's size. A supplier whose minimum is not worth reaching gets no order.</summary>
    /// <param name="suppliers">The purchase.</param>
    /// <param name="budget">The most that it may be worth in all.</param>
    /// <returns>For each supplier, the option chosen for each of its lines.</returns>
    /// <exception cref="ArgumentException">
    /// A figure is negative, or a line lacks the size 0 or the advised one.
    /// </exception>
    public static IReadOnlyList<IReadOnlyList<OrderOption>> Choose(
        IReadOnlyList<SupplierLines> suppliers,
        double budget = double.PositiveInfinity
    )
    {
        ArgumentNullException.ThrowIfNull(suppliers);
        if (!(budget >= 0) || !suppliers.All(supplier => supplier.MinimumValue >= 0 && supplier.Lines.All(IsSound)))
        {
            throw new ArgumentException(
                "No value may be negative, and each line's options must have the size 0 and the advised one.",
                nameof(suppliers)
            );
        }

        return new PurchaseSearch(suppliers, budget).Choose();
    }

    private static bool IsSound(PurchaseLine line) =>
        line.UnitCost >= 0
        && line.Options.Any(option => option.Units == 0)
        && line.Options.Any(option => option.Units == line.Advised);
}
