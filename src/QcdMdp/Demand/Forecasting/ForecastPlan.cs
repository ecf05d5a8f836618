using System.Runtime.CompilerServices;
using QcdMdp.Effects;
using QcdMdp.Inventory;

namespace QcdMdp.Forecasting;

/// <summary>What the forecasters of all keys of a scenario share.</summary>
internal sealed class ForecastPlan(Scenario scenario)
{
    private static readonly ConditionalWeakTable<Scenario, ForecastPlan> Made = [];

    public Seasonality? Seasonality { get; } = scenario.Seasonality;

    public LearnedDemand? Learned { get; } = scenario.Learned;

    public EffectPlan Effects { get; } = new(scenario);

    public Assumptions Assumed { get; } = new(scenario.Learned?.Prior, scenario.Learned?.Habits);

    public double AlarmThreshold { get; } =
        scenario.Controller.AlarmThreshold
        ?? Math.Max(ForecastTuning.Alarms.Threshold, scenario.Controller.ProbeThreshold ?? 0);

    /// <summary>The plan of a scenario that has not been checked. It is made once, however many keys ask.</summary>
    public static ForecastPlan For(Scenario scenario) => Made.GetValue(scenario, Checked);

    private static ForecastPlan Checked(Scenario scenario)
    {
        var problems = new Problems();
        scenario.Seasonality?.Check(problems);
        EffectRules.Check(scenario, problems);
        problems.ThrowIfAny();
        return new ForecastPlan(scenario.AsAdaptive());
    }
}
