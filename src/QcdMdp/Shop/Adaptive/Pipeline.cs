using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using QcdMdp.Suppliers;

namespace QcdMdp.Adaptive;

/// <summary>An item's stock, its open orders and its supplier: all that the order rule knows of supply.</summary>
internal readonly ref struct Pipeline
{
    /// <summary>The units on the shelf, with any that are out of date.</summary>
    public required int Stock { get; init; }

    /// <summary>Null for an item that keeps.</summary>
    public required StockAges? Ages { get; init; }

    public required ReadOnlySpan<BookEntry> Open { get; init; }

    public required SupplierOutlook Supplier { get; init; }

    /// <summary>The units on order that are no longer counted on.</summary>
    public double Overdue
    {
        get
        {
            var units = 0.0;
            foreach (ref readonly var entry in Supplier.IsInDoubt ? Open : [])
            {
                units += Supplier.Overdue(in entry);
            }

            return units;
        }
    }

    /// <summary>Stock plus the orders that are counted on.</summary>
    public long Position
    {
        get
        {
            var units = Stock - (long)Math.Round(Overdue);
            foreach (ref readonly var entry in Open)
            {
                units += entry.Units;
            }

            return units;
        }
    }

    /// <summary>The longest lead time that is likely enough to look ahead for.</summary>
    public int Reach => Supplier.IsInDoubt ? SupplyDraws.Reach(Supplier) : Supplier.LeadTime;

    /// <summary>The room that <see cref="Cover"/> needs.</summary>
    public int MostCourses(in Outlook outlook) =>
        outlook.Courses.Length + (Supplier.IsInDoubt ? 2 * SupplyDraws.Count : 0);

    /// <summary>Follows each course of demand, under each course of supply that is drawn for it.</summary>
    public OrderCover Cover(scoped in Outlook outlook, OrderRule rule, int reviewPeriod, Span<CourseCover> room)
    {
        var count = Supplier.IsInDoubt
            ? CoverByChance(in outlook, rule, reviewPeriod, room)
            : CoverForSure(in outlook, rule.Terms, reviewPeriod, room);
        return new OrderCover(in outlook, room[..count], rule.Terms, Supplier.LeadTime, Position);
    }

    /// <summary>
    /// False for what is not due before the next order is, and so is of no use to the periods that this one covers.
    /// </summary>
    public static bool IsInTime(in BookEntry entry, int reviewPeriod) => entry.Age > -reviewPeriod;

    /// <summary>The supply if some units arrive in each period until the new order does.</summary>
    public Supply SupplyOf(ReadOnlySpan<int> due, int dueLater, int periods, double yield) =>
        new()
        {
            Stock = Stock - (Ages?.OutOfDate ?? 0),
            Due = due,
            DueLater = dueLater,
            Periods = periods,
            Yield = yield,
            Ages = Ages,
        };

    private int CoverForSure(
        scoped in Outlook outlook,
        OrderTerms terms,
        int reviewPeriod,
        scoped Span<CourseCover> room
    )
    {
        Span<int> due = stackalloc int[Supplier.LeadTime + 1];
        foreach (ref readonly var entry in Open)
        {
            ref var arriving = ref due[Math.Clamp(Supplier.LeadTime - entry.Age, 0, Supplier.LeadTime)];
            arriving = (int)
                Math.Min(
                    ObservationRules.MaxUnits,
                    (long)arriving + (IsInTime(in entry, reviewPeriod) ? entry.Units : 0)
                );
        }

        var supply = SupplyOf(due[..^1], dueLater: due[^1], terms.Periods, yield: 1);
        for (var index = 0; index < outlook.Courses.Length; index++)
        {
            ref readonly var course = ref outlook.Courses[index];
            room[index] = new CourseCover(in outlook, in course, in supply, terms, course.Chance);
        }

        return outlook.Courses.Length;
    }

    private int CoverByChance(
        scoped in Outlook outlook,
        OrderRule rule,
        int reviewPeriod,
        scoped Span<CourseCover> room
    )
    {
        var demand = reviewPeriod * outlook.MeanLevel;
        var draws = new SupplyDraws(this, reviewPeriod, demand, rule.UsualOrder(demand));
        Span<int> due = stackalloc int[draws.Horizon];
        var count = 0;
        foreach (ref readonly var course in outlook.Courses)
        {
            // A course that is likelier than not gets every draw, and the others as many as they are worth.
            var drawsOfCourse =
                course.Chance > 0.5
                    ? SupplyDraws.Count
                    : Math.Max(1, (int)Math.Round(course.Chance * SupplyDraws.Count));
            for (var draw = 0; draw < drawsOfCourse && count < room.Length; draw++)
            {
                var supply = draws.Draw(count % SupplyDraws.Count, due, rule.Terms.ShelfLife ?? int.MaxValue);

                // Where the next order comes with this one, this one's size makes no difference.
                room[count++] =
                    supply.Periods > 0
                        ? new CourseCover(in outlook, in course, in supply, rule.Terms, course.Chance / drawsOfCourse)
                        : default;
            }
        }

        var kept = 0;
        foreach (ref readonly var cover in room[..count])
        {
            room[kept] = cover;
            kept += cover.Periods > 0 ? 1 : 0;
        }

        return kept > 0 ? kept : CoverForSure(in outlook, rule.Terms, reviewPeriod, room);
    }
}
