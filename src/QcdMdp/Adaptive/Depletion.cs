namespace QcdMdp.Adaptive;

/// <summary>
/// How far the coming periods will use up an item's units. These form one queue: the stock from the oldest, then the
/// orders on the way, then the new order. Demand takes units from its front, but none that has not arrived, and units
/// that go out of date leave it too. So one number, how many have gone, tells what was lost, held and thrown away.
/// </summary>
/// <remarks>The new order is taken to be endless. Whatever goes beyond its real end is a lost sale.</remarks>
internal ref struct Depletion
{
    private readonly Supply _supply;
    private readonly DemandOutlook _demand;
    private UnitDistribution _gone;

    // Demand that is not yet in the distribution. Periods between which nothing arrives or expires are added as one.
    private Moments _pending;
    private double _meanDemand;
    private double _expired;
    private int _period;

    /// <param name="supply">The stock and the orders.</param>
    /// <param name="demand">The demand.</param>
    /// <param name="periodsCovered">The periods that the new order is for.</param>
    public Depletion(Supply supply, DemandOutlook demand, int periodsCovered)
    {
        _supply = supply;
        _demand = demand;
        _gone = new UnitDistribution(demand.Total(supply.Due.Length + periodsCovered).Variance);
        UnitsAhead = supply.Stock;
        while (_period < supply.Due.Length)
        {
            PassLeadTimePeriod();
        }

        UnitsAhead += supply.DueLater;
    }

    /// <summary>The units in the queue before the new order.</summary>
    public double UnitsAhead { get; private set; }

    /// <summary>The greatest chance of running out between two deliveries, before the new order has come.</summary>
    public double ChanceOfRunningOutEarly { get; private set; }

    /// <summary>The units gone so far, roughly.</summary>
    public readonly Moments Moments => _gone.Moments + _pending;

    /// <summary>The units gone so far.</summary>
    public UnitDistribution Gone()
    {
        AddPending();
        return _gone;
    }

    /// <summary>True once it is certain that this many units have gone.</summary>
    public readonly bool HasPassed(double units) => _gone.Lowest >= units;

    /// <summary>Passes a period in which the new order is on the shelf, and returns its mean demand.</summary>
    public double PassPeriod()
    {
        var mean = AddPeriod();
        var expiring = _supply.ExpiringIn(_period);
        _expired += expiring;
        if (expiring > 0 && !HasPassed(_expired))
        {
            AddPending();
            _gone.Clamp(_expired, double.MaxValue);
        }

        return mean;
    }

    private void PassLeadTimePeriod()
    {
        AddPeriod();
        UnitsAhead += _supply.ArrivingIn(_period);
        var expiring = _supply.ExpiringIn(_period);
        _expired += expiring;
        var isBeforeDelivery = _period == _supply.Due.Length || _supply.ArrivingIn(_period + 1) > 0;
        if (isBeforeDelivery || expiring > 0)
        {
            AddPending();
            ChanceOfRunningOutEarly = Math.Max(ChanceOfRunningOutEarly, _gone.ChanceAbove(UnitsAhead));
            _gone.Clamp(_expired, UnitsAhead);
        }
    }

    private double AddPeriod()
    {
        _period++;
        var demand = _demand.In(_period, _meanDemand);
        _meanDemand += demand.Mean;
        _pending += demand;
        return demand.Mean;
    }

    private void AddPending()
    {
        _gone.Add(_pending);
        _pending = default;
    }
}
