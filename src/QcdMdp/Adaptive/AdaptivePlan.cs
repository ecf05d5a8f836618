using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>What the adaptive controllers of all keys share.</summary>
internal sealed class AdaptivePlan(Scenario scenario)
{
    public InventorySettings Shelf { get; } = scenario.Inventory!;

    public OrderRule OrderRule { get; } = new(scenario.Inventory!, scenario.Discount);

    public StateIdentity Identity { get; } = new(scenario);

    public Seasonality? Seasonality => scenario.Seasonality;

    public LearnedDemand? Learned => scenario.Learned;

    public DemandPrior? Prior { get; } = scenario.Learned?.Prior;

    /// <summary>
    /// What a revived item saves in each period that it is stocked, in lost sales. 0 without a prior.
    /// </summary>
    public double RevivalGain =>
        Prior is null
            ? 0
            : OrderRule.GainFromStocking(new Forecast(Prior.RevivedLevel, Prior.DispersionAt(Prior.RevivedLevel)));

    /// <summary>
    /// What it costs, in lost sales, to keep the smallest order on the shelf until a dead item revives.
    /// </summary>
    public double PriceOfWaiting => OrderRule.PriceOfLooking(new Forecast(Prior?.RevivalRate ?? 0, dispersion: 1));

    public bool Probing => scenario.Controller.Probing;

    public Thresholds Thresholds { get; } = ThresholdsOf(scenario.Controller);

    private static Thresholds ThresholdsOf(ControllerSettings settings)
    {
        var probe = settings.ProbeThreshold ?? AdaptiveTuning.Shifts.ProbeThreshold;
        var alarm = settings.AlarmThreshold ?? Math.Max(AdaptiveTuning.Shifts.AlarmThreshold, probe);
        return Thresholds.For(ControllerType.TwoThreshold, probe, alarm);
    }
}
