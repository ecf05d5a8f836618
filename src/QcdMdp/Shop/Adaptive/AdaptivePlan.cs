using QcdMdp.Control;
using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using QcdMdp.Suppliers;

namespace QcdMdp.Adaptive;

/// <summary>What the adaptive controllers of all keys share.</summary>
internal sealed class AdaptivePlan
{
    public AdaptivePlan(Scenario scenario)
    {
        Shelf = scenario.Inventory!;
        Forecasts = new ForecastPlan(scenario);
        OrderRule = new OrderRule(Shelf, scenario.Discount);
        Discount = scenario.Discount;
        Supplier = new SupplierPlan(Shelf);
        Identity = new StateIdentity(scenario);
        Probing = scenario.Controller.Probing;
        var probeThreshold = scenario.Controller.ProbeThreshold ?? OrderTuning.ProbeThreshold;
        Thresholds = Thresholds.For(ControllerType.TwoThreshold, probeThreshold, Forecasts.AlarmThreshold);
    }

    public InventorySettings Shelf { get; }

    public ForecastPlan Forecasts { get; }

    public OrderRule OrderRule { get; }

    public double Discount { get; }

    public SupplierPlan Supplier { get; }

    public StateIdentity Identity { get; }

    public bool Probing { get; }

    public Thresholds Thresholds { get; }
}
