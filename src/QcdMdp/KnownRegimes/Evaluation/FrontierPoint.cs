using QcdMdp.Control;

namespace QcdMdp.Evaluation;

/// <summary>
/// One point of the paper's Figure 1: the best that a controller can do within a bound on its cost with no change.
/// </summary>
/// <param name="Controller">Single-threshold or two-threshold.</param>
/// <param name="Bound">The paper's α.</param>
/// <param name="NoChangeCost">The cost if there is never a change: at most the bound.</param>
/// <param name="ChangeAtStepOneCost">The cost if the change comes at step 1.</param>
/// <param name="ProbeThreshold">The paper's B.</param>
/// <param name="AlarmThreshold">The paper's A.</param>
public sealed record FrontierPoint(
    ControllerType Controller,
    double Bound,
    double NoChangeCost,
    double ChangeAtStepOneCost,
    double ProbeThreshold,
    double AlarmThreshold
);
