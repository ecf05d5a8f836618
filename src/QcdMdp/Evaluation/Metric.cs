namespace QcdMdp.Evaluation;

/// <summary>A figure of merit of a controller.</summary>
internal enum Metric
{
    Cost,
    NoChangeCost,
    ChangeAtStepOneCost,
    FalseAlarmProbability,
    MeanDelay,
    MeanTimeBetweenFalseAlarms,
}

/// <summary>One controller, ready to be measured.</summary>
internal interface IAssessment
{
    /// <summary>The figure; infinite or NaN where it does not exist or is too large to find.</summary>
    double Measure(Metric metric);
}
