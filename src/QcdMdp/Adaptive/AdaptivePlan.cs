using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Adaptive;

/// <summary>What the adaptive controllers of all keys share.</summary>
internal sealed class AdaptivePlan(Scenario scenario)
{
    public OrderRule Rule { get; } = new(scenario.Inventory!, scenario.Discount);

    public StateIdentity Identity { get; } = new(scenario);

    public Seasonality? Seasonality => scenario.Seasonality;

    public bool Probing => scenario.Controller.Probing;

    public Thresholds Thresholds { get; } =
        Thresholds.For(
            ControllerType.TwoThreshold,
            scenario.Controller.ProbeThreshold ?? 4,
            scenario.Controller.AlarmThreshold ?? Math.Max(8, scenario.Controller.ProbeThreshold ?? 0)
        );
}
