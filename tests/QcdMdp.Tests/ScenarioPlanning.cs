using QcdMdp.Control;

namespace QcdMdp.Tests;

internal static class ScenarioPlanning
{
    /// <summary>Plans a scenario with another controller.</summary>
    public static Plan PlanWith(this Scenario scenario, ControllerSettings controller) =>
        (scenario with { Controller = controller }).Plan();
}
