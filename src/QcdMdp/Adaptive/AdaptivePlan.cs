using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>What the adaptive controllers of all keys share.</summary>
internal sealed class AdaptivePlan(Scenario scenario)
{
    public InventorySettings Shelf { get; } = scenario.Inventory!;

    public OrderRule OrderRule { get; } = new(scenario.Inventory!, scenario.Discount);

    /// <summary>Chooses the orders in place of <see cref="OrderRule"/>, where the shelf has a shop's terms.</summary>
    public CoverRule? CoverRule { get; } =
        scenario.Inventory!.HasShopTerms ? new(scenario.Inventory, scenario.Discount) : null;

    public StateIdentity Identity { get; } = new(scenario);

    public Seasonality? Seasonality => scenario.Seasonality;

    public LearnedDemand? Learned => scenario.Learned;

    public DemandPrior? Prior { get; } = scenario.Learned?.Prior;

    public bool Probing => scenario.Controller.Probing;

    public Thresholds Thresholds { get; } = ThresholdsOf(scenario.Controller);

    private static Thresholds ThresholdsOf(ControllerSettings settings)
    {
        var probe = settings.ProbeThreshold ?? AdaptiveTuning.Shifts.ProbeThreshold;
        var alarm = settings.AlarmThreshold ?? Math.Max(AdaptiveTuning.Shifts.AlarmThreshold, probe);
        return Thresholds.For(ControllerType.TwoThreshold, probe, alarm);
    }
}
