namespace QcdMdp.Inventory;

/// <summary>A shelf: what it holds, what it costs and how it is supplied.</summary>
public sealed record InventorySettings
{
    /// <summary>The longest <see cref="LeadTime"/>, in periods.</summary>
    public const int MaxLeadTime = 100;

    /// <summary>The longest <see cref="ReviewPeriod"/>.</summary>
    public const int MaxReviewPeriod = 100;

    /// <summary>The longest <see cref="ShelfLife"/>, in periods.</summary>
    public const int MaxShelfLife = 400;

    /// <summary>The highest <see cref="FillRate"/>. No history is long enough to show a rarer demand.</summary>
    public const double MaxFillRate = 0.9999;

    private const double MinFillRate = 0.01;
    private const int DaysInWeek = 7;

    /// <summary>A sanity limit: beyond any real price, and far from overflow when summed.</summary>
    private const double MaxCost = 1e12;

    /// <summary>The largest pack or minimum order. It keeps <see cref="SmallestOrder"/> within an int.</summary>
    private const double MaxOrderUnit = 1e8;

    // Null where they were left out, which only a fill rate allows.
    private readonly double? _holdingCost;
    private readonly double? _shortageCost;
    private readonly LeadTimeChances? _leadTimes;

    /// <summary>
    /// The paper's N: the most that stock plus orders may reach. Only the adaptive controller can do without.
    /// </summary>
    public int? Capacity { get; init; }

    /// <summary>The paper's c: the cost of each unit ordered.</summary>
    public double UnitCost { get; init; }

    /// <summary>
    /// The paper's h: the cost of each unit left at the end of a period. It must be given, unless there is a
    /// <see cref="FillRate"/>.
    /// </summary>
    public double HoldingCost
    {
        get => _holdingCost ?? 0;
        init => _holdingCost = value;
    }

    /// <summary>
    /// The paper's p: the cost of each unit of demand lost. It must be given, unless there is a <see cref="FillRate"/>.
    /// </summary>
    public double ShortageCost
    {
        get => _shortageCost ?? 0;
        init => _shortageCost = value;
    }

    /// <summary>
    /// For the adaptive controller: the share of demand to serve from stock, in place of the two costs. If they are
    /// given too, they only price the result.
    /// </summary>
    public double? FillRate { get; init; }

    /// <summary>The cost of placing an order, whatever its size.</summary>
    public double OrderCost { get; init; }

    /// <summary>Orders are multiples of this.</summary>
    public int PackSize { get; init; } = 1;

    /// <summary>An order is nothing, or at least this.</summary>
    public int MinimumOrder { get; init; }

    /// <summary>An order placed in period t is on the shelf in period t + <see cref="LeadTime"/>.</summary>
    public int LeadTime { get; init; }

    /// <summary>
    /// For the adaptive controller, in place of <see cref="LeadTime"/>: the chance that an order comes after 0, 1, 2, …
    /// periods, until deliveries show otherwise. The rest never comes.
    /// </summary>
    public IReadOnlyList<double>? LeadTimes
    {
        get => _leadTimes;
        init => _leadTimes = value is null ? null : new LeadTimeChances(value);
    }

    /// <summary>
    /// For the adaptive controller: true if unmet demand waits. Stock may then be negative, and
    /// <see cref="ShortageCost"/> is for each unit and period of waiting.
    /// </summary>
    public bool Backorders { get; init; }

    /// <summary>
    /// For the adaptive controller: an order may be placed after every step that is a multiple of this, from step 0.
    /// </summary>
    public int ReviewPeriod { get; init; } = 1;

    /// <summary>
    /// With a <see cref="ReviewPeriod"/> of 7 and observations that have a time: the day at whose start every key
    /// orders, whatever its step.
    /// </summary>
    public DayOfWeek? ReviewDay { get; init; }

    /// <summary>
    /// For the adaptive controller: the periods for which a unit can be sold, counting that of its delivery. The oldest
    /// are sold first.
    /// </summary>
    public int? ShelfLife { get; init; }

    /// <summary>The cost of each unit thrown away. It is not also charged for holding.</summary>
    public double WasteCost { get; init; }

    /// <summary>The lead time, or else its mean.</summary>
    internal double MeanLeadTime => _leadTimes?.Mean ?? LeadTime;

    /// <summary>That in whole periods.</summary>
    internal int UsualLeadTime => (int)Math.Round(MeanLeadTime);

    internal double? GivenHoldingCost => _holdingCost;

    internal double? GivenShortageCost => _shortageCost;

    /// <summary>The holding cost, or 1 where a fill rate stands in for it.</summary>
    internal double PricedHoldingCost => _holdingCost ?? 1;

    /// <summary>
    /// The shortage cost, or else that at which a newsvendor has stock as often as the fill rate says.
    /// </summary>
    internal double PricedShortageCost => _shortageCost ?? PricedHoldingCost * FillRate / (1 - FillRate) ?? 0;

    /// <summary>True with a review period, a fill rate or a shelf life.</summary>
    internal bool HasShopTerms => ReviewPeriod > 1 || FillRate is not null || ShelfLife is not null;

    /// <summary>The minimum order rounded up to whole packs, and at least one pack.</summary>
    internal int SmallestOrder => (Math.Max(MinimumOrder, 1) + PackSize - 1) / PackSize * PackSize;

    /// <summary>The capacity, or where there is none the most units that an observation can name.</summary>
    internal int Limit => Capacity ?? ObservationRules.MaxUnits;

    /// <summary>
    /// The periods that an order covers from its delivery: until the next one, or until it is out of date.
    /// </summary>
    internal int PeriodsPerOrder => Math.Min(ReviewPeriod, ShelfLife ?? int.MaxValue);

    /// <summary>
    /// The coming periods that bear on an order. What is left at the next delivery is sold, or goes out of date, in the
    /// periods after it.
    /// </summary>
    internal int PeriodsForeseen => PeriodsForeseenAt(_leadTimes?.Count ?? LeadTime);

    /// <summary>The same under another lead time.</summary>
    internal int PeriodsForeseenAt(int leadTime) =>
        leadTime + PeriodsPerOrder + Math.Max(PeriodsPerOrder, Math.Min(ShelfLife ?? 0, DaysInWeek));

    internal double CostOfOrder(int units) => units == 0 ? 0 : OrderCost + (UnitCost * units);

    /// <summary>
    /// The legal order nearest to the one wanted that fits on top of <paramref name="position"/> (stock plus orders).
    /// </summary>
    internal int LegalOrder(double wanted, long position)
    {
        var packsThatFit = Math.Max(0, Limit - position) / PackSize;
        var largestOrder = packsThatFit * PackSize;
        if (wanted <= 0 || largestOrder < SmallestOrder)
        {
            return 0;
        }

        var nearestPacks = Math.Floor((wanted / PackSize) + 0.5);
        return (int)Math.Clamp(nearestPacks * PackSize, SmallestOrder, largestOrder);
    }

    /// <summary>Why the stock figures of an observation cannot be right for this shelf, or null.</summary>
    internal string? Refusal(in Observation observation)
    {
        const string NegativeCure = "Stock cannot be negative, unless inventory.backorders is true.";
        const string ExcessCure = "Correct the count, or raise inventory.capacity.";
        var limit = Limit;

        // As unsigned, a negative number is huge, so one comparison checks both ends of a range.
        var opening = observation.State;
        if ((uint)opening > limit && !IsBacklog(opening))
        {
            return ObservationRules.OutOfRange("state", opening, limit, opening < 0 ? NegativeCure : ExcessCure);
        }

        var closing = observation.NextState.GetValueOrDefault();
        if ((uint)closing > limit && !IsBacklog(closing))
        {
            return ObservationRules.OutOfRange("nextState", closing, limit, closing < 0 ? NegativeCure : ExcessCure);
        }

        var received = observation.Action.GetValueOrDefault();
        var room = Math.Min(limit - opening, ObservationRules.MaxUnits);
        if ((uint)received > room)
        {
            var cure = received < 0 ? "Give the units received." : "More does not fit on the shelf. " + ExcessCure;
            return ObservationRules.OutOfRange("action", received, room, cure);
        }

        return null;
    }

    internal void Check(Problems problems, string place)
    {
        problems.CheckRange($"{place}.capacity", Capacity, 1, ObservationRules.MaxUnits);
        problems.CheckRange($"{place}.unitCost", UnitCost, 0, MaxCost);
        problems.CheckRange($"{place}.holdingCost", HoldingCost, 0, MaxCost);
        problems.CheckRange($"{place}.shortageCost", ShortageCost, 0, MaxCost);
        problems.CheckRange($"{place}.orderCost", OrderCost, 0, MaxCost);
        problems.CheckRange($"{place}.leadTime", LeadTime, 0, MaxLeadTime);
        _leadTimes?.Check(problems, $"{place}.leadTimes");
        CheckShopTerms(problems, place);
        var isPackValid = problems.CheckRange($"{place}.packSize", PackSize, 1, MaxOrderUnit);
        var isMinimumValid = problems.CheckRange($"{place}.minimumOrder", MinimumOrder, 0, MaxOrderUnit);
        if (isPackValid && isMinimumValid && Capacity > 0 && SmallestOrder > Capacity)
        {
            problems.Add(
                place,
                $"allows no order: the smallest is {SmallestOrder}, and capacity is {Capacity}. "
                    + $"Lower packSize or minimumOrder, or raise capacity."
            );
        }
    }

    private bool IsBacklog(int stock) => Backorders && stock is < 0 and >= -ObservationRules.MaxUnits;

    private void CheckShopTerms(Problems problems, string place)
    {
        problems.CheckRange($"{place}.reviewPeriod", ReviewPeriod, 1, MaxReviewPeriod);
        problems.CheckRange($"{place}.shelfLife", ShelfLife, 1, MaxShelfLife);
        problems.CheckRange($"{place}.wasteCost", WasteCost, 0, MaxCost);
        if (FillRate is not (null or (>= MinFillRate and <= MaxFillRate)))
        {
            problems.Add(
                $"{place}.fillRate",
                $"is {FillRate}, but must be a share from {MinFillRate} to {MaxFillRate}. For 95%, give 0.95."
            );
        }

        if (FillRate is null && _holdingCost is null)
        {
            problems.Add($"{place}.holdingCost", $"is missing. Add it.");
        }

        if (FillRate is null && _shortageCost is null)
        {
            problems.Add($"{place}.shortageCost", $"is missing. Add it.");
        }

        if (FillRate is not null && OrderCost > 0 && HoldingCost == 0)
        {
            problems.Add(
                $"{place}.orderCost",
                $"is {OrderCost}, but there is no holding cost to weigh it against. "
                    + $"Add holdingCost, or set minimumOrder in its place."
            );
        }

        if (FillRate is not null && ReviewPeriod > ShelfLife)
        {
            problems.Add(
                $"{place}.shelfLife",
                $"is {ShelfLife}, so with a reviewPeriod of {ReviewPeriod} the shelf is empty before each delivery "
                    + $"and no fill rate can be promised. Order more often, or give costs."
            );
        }

        if (ReviewDay is { } day && (ReviewPeriod != DaysInWeek || !Enum.IsDefined(day)))
        {
            problems.Add(
                $"{place}.reviewDay",
                $"is {day}, which needs a reviewPeriod of 7, and that is {ReviewPeriod}. Change one."
            );
        }
    }
}
