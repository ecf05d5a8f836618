namespace QcdMdp.Evaluation;

/// <summary>One controller, ready to be measured.</summary>
internal interface IAssessment
{
    /// <summary>The figure; infinite or NaN where it does not exist or is too large to find.</summary>
    double Measure(Metric metric);
}
