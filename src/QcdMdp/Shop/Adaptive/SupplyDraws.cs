using QcdMdp.Suppliers;

namespace QcdMdp.Adaptive;

/// <summary>
/// Courses that supply may take where the supplier is in doubt. Each draws when the open orders, this one and the next
/// ones come, the last two being of the usual size.
/// </summary>
/// <remarks>
/// Units are alike, so an order that overtakes another may as well have changed places with it. This order then answers
/// for the time from when its place in the queue is filled until the next order's is. An order that is lost is placed
/// again once it is given up, so it counts as one that is very late. The draws are a fixed lattice, so each chance gets
/// its share of them and a decision needs no randomness.
/// </remarks>
internal readonly ref struct SupplyDraws
{
    /// <summary>A prime, so that every multiplier deals the draws out evenly.</summary>
    public const int Count = 61;

    /// <summary>The powers of a primitive root of it give multipliers that have little in common.</summary>
    private const int Root = 17;

    /// <summary>An order is taken to be placed again once it is less likely than this to come.</summary>
    private const double ChanceWhenGivenUp = 0.5;

    /// <summary>
    /// It is taken to come by this attempt, or else a supplier that has stopped would get no order to restart with.
    /// </summary>
    private const int MostAttempts = 3;

    /// <summary>The share of the lead times that is looked ahead for.</summary>
    private const double ShareInReach = 0.98;

    private static readonly int[] Multipliers = PowersOfRoot();

    private readonly Pipeline _pipeline;
    private readonly int _reviewPeriod;
    private readonly double _usualOrder;

    // The periods between two orders of that size, and the age at which one that has not come is given up.
    private readonly int _spacing;
    private readonly int _ageGivenUp;

    /// <param name="pipeline">The open orders and the supplier.</param>
    /// <param name="reviewPeriod">The periods between two chances to order.</param>
    /// <param name="demand">The mean demand in those.</param>
    /// <param name="usualOrder">About how large an order is.</param>
    public SupplyDraws(Pipeline pipeline, int reviewPeriod, double demand, double usualOrder)
    {
        _pipeline = pipeline;
        _reviewPeriod = reviewPeriod;
        _usualOrder = usualOrder;
        var reach = Reach(pipeline.Supplier);
        Horizon = Math.Min(Forecasting.Forecaster.MaxHorizon, (MostAttempts + 1) * (reach + reviewPeriod));
        _spacing =
            reviewPeriod * (int)Math.Clamp(Math.Floor(usualOrder / Math.Max(demand, double.Epsilon)), 1, Horizon);
        _ageGivenUp = pipeline.Supplier.LeadTime + 1;
        while (_ageGivenUp < Horizon && pipeline.Supplier.Orders.ChanceOfComing(_ageGivenUp) >= ChanceWhenGivenUp)
        {
            _ageGivenUp++;
        }
    }

    /// <summary>The periods that a draw looks ahead.</summary>
    public int Horizon { get; }

    public static int Reach(in SupplierOutlook supplier) => supplier.Orders.Quantile(ShareInReach);

    /// <param name="draw">From 0 to below <see cref="Count"/>.</param>
    /// <param name="due">Room for the <see cref="Horizon"/>.</param>
    /// <param name="shelfLife">The most periods that an order can cover.</param>
    public Supply Draw(int draw, Span<int> due, int shelfLife)
    {
        Span<double> arrivals = stackalloc double[Horizon];
        var numbers = new Numbers(draw);

        // Which of an order's units stands for it, and the share of this order that comes.
        var place = numbers.Next();
        var yield = AddOrder(arrivals, ref numbers, placedAt: 0);
        var ahead = 0.0;
        var later = numbers;
        for (var index = _pipeline.Open.Length - 1; index >= 0; index--)
        {
            ref readonly var entry = ref _pipeline.Open[index];
            ahead += Pipeline.IsInTime(in entry, _reviewPeriod) ? AddOpen(arrivals, ref numbers, in entry) : 0;
        }

        later.StartFromEnd();
        var (arrived, leadTime, next) = (0.0, -1, 0);
        for (; next < Horizon - 1; next++)
        {
            if (next > 0 && next % _spacing == 0)
            {
                AddOrder(arrivals, ref later, placedAt: next);
            }

            var before = Math.Round(Math.Min(arrived, ahead));
            arrived += arrivals[next];
            due[next] = (int)Math.Min(Math.Round(Math.Min(arrived, ahead)) - before, ObservationRules.MaxUnits);
            leadTime = leadTime < 0 && arrived >= ahead + (place * _usualOrder) ? next : leadTime;

            // An order that lasts for several reviews could also wait for the next one, and then meets the same luck.
            if (
                leadTime >= 0
                && (
                    _spacing > _reviewPeriod
                        ? next == leadTime + _reviewPeriod
                        : arrived >= ahead + ((1 + place) * _usualOrder)
                )
            )
            {
                break;
            }
        }

        leadTime = leadTime < 0 ? next : leadTime;
        return _pipeline.SupplyOf(due[..leadTime], due[leadTime], Math.Min(next - leadTime, shelfLife), yield);
    }

    private static int[] PowersOfRoot()
    {
        // The second half are the negatives of the first, and would only mirror them.
        var powers = new int[(Count - 1) / 2];
        for (var index = 0; index < powers.Length; index++)
        {
            powers[index] = index == 0 ? 1 : powers[index - 1] * Root % Count;
        }

        return powers;
    }

    private static void Add(Span<double> arrivals, int period, double units) =>
        arrivals[Math.Clamp(period, 0, arrivals.Length - 1)] += units;

    // An order of the usual size. What never comes of it does not hold up its place. Returns the share that comes.
    private double AddOrder(Span<double> arrivals, ref Numbers numbers, int placedAt)
    {
        var period = PeriodOf(numbers.Next(), placedAt, age: 0);
        var (shareAtFirst, restPeriod) = Shortfall(numbers.Next(), period);
        Add(arrivals, period, shareAtFirst * _usualOrder);
        Add(arrivals, restPeriod ?? period, (1 - shareAtFirst) * _usualOrder);
        return restPeriod is null ? shareAtFirst : 1;
    }

    // Returns the units that come.
    private double AddOpen(Span<double> arrivals, ref Numbers numbers, in BookEntry entry)
    {
        var table = _pipeline.Supplier.TableOf(in entry);
        var chance = table.ChanceOfComing(entry.Age);
        if (chance < 0.5 / Count)
        {
            return 0;
        }

        var number = numbers.Next();
        if (entry.IsRest || entry.Age >= _ageGivenUp)
        {
            var units = number < chance ? entry.Units : 0;
            Add(arrivals, table.LeadTimeOf(entry.Age, Math.Min(number, chance)) - entry.Age, units);
            return units;
        }

        var period = PeriodOf(number, placedAt: -entry.Age, entry.Age);
        var (shareAtFirst, restPeriod) = Shortfall(numbers.Next(), period);
        var rest = restPeriod is null ? 0 : (1 - shareAtFirst) * entry.Units;
        Add(arrivals, period, shareAtFirst * entry.Units);
        Add(arrivals, restPeriod ?? period, rest);
        return (shareAtFirst * entry.Units) + rest;
    }

    // When an order comes, or else the one that replaces it. What a loss leaves of the number serves for the next
    // attempt.
    private int PeriodOf(double number, int placedAt, int age)
    {
        var table = _pipeline.Supplier.Orders;
        for (var attempt = 1; ; attempt++)
        {
            var chance = table.ChanceOfComing(age);
            if (number < chance || attempt == MostAttempts)
            {
                return placedAt + table.LeadTimeOf(age, number < chance ? number : number * chance);
            }

            number = (number - chance) / (1 - chance);
            var reviews = Math.Max(1, (placedAt + _ageGivenUp + _reviewPeriod - 1) / _reviewPeriod);
            (placedAt, age) = (reviews * _reviewPeriod, 0);
        }
    }

    // The share that the first delivery brings, and when the rest comes, if it is short and the rest does.
    private (double Share, int? RestPeriod) Shortfall(double number, int period)
    {
        var supplier = _pipeline.Supplier;
        if (number >= supplier.ChanceOfShort)
        {
            return (1, null);
        }

        var ofRest = number / supplier.ChanceOfShort;
        var restComes = ofRest < supplier.Rests.ChanceOfComing(age: 0);
        return (supplier.ShareIfShort, restComes ? period + 1 + supplier.Rests.LeadTimeOf(age: 0, ofRest) : null);
    }

    /// <summary>One draw's coordinates in the lattice, each from 0 to 1.</summary>
    private struct Numbers(int draw)
    {
        private int _dimension;
        private int _direction = 1;

        /// <summary>
        /// Takes the dimensions from the other end, for a second series that does not depend on the first's length.
        /// </summary>
        public void StartFromEnd() => (_dimension, _direction) = (Count * Multipliers.Length - 1, -1);

        public double Next()
        {
            // Each dimension is also shifted, so that the first draw is not at the low end of all.
            var dimension = Math.Abs(_dimension);
            _dimension += _direction;
            return (
                    (
                        (
                            (draw * Multipliers[dimension % Multipliers.Length])
                            + (dimension * dimension % Count * Root)
                            + (Count / 2)
                        ) % Count
                    ) + 0.5
                ) / Count;
        }
    }
}
