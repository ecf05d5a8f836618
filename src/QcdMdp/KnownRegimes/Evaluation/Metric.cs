namespace QcdMdp.Evaluation;

/// <summary>A figure of merit of a controller. Each is described on <see cref="PolicyResult"/>.</summary>
internal enum Metric
{
    Cost,
    NoChangeCost,
    ChangeAtStepOneCost,
    FalseAlarmProbability,
    MeanDelay,
    MeanTimeBetweenFalseAlarms,
}
