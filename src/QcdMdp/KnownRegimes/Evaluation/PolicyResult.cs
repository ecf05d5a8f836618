namespace QcdMdp.Evaluation;

/// <summary>One policy's figures. Those that it lacks, or that are infinite, are null.</summary>
public sealed record PolicyResult
{
    /// <summary>
    /// The expected discounted cost from state 0, under the prior. A reward counts as a negative cost.
    /// </summary>
    public double Cost { get; init; }

    /// <summary>True if the figures come from linear systems, false if from simulation.</summary>
    public bool Exact { get; init; }

    /// <summary>The paper's B.</summary>
    public double? ProbeThreshold { get; init; }

    /// <summary>The paper's A.</summary>
    public double? AlarmThreshold { get; init; }

    /// <summary>The mean steps from the change to an alarm that follows it: 0 if on the same step.</summary>
    public double? MeanDelay { get; init; }

    /// <summary>The probability of an alarm before the change.</summary>
    public double? FalseAlarmProbability { get; init; }

    /// <summary>With no change, the mean steps to an alarm.</summary>
    public double? MeanTimeBetweenFalseAlarms { get; init; }

    /// <summary>The paper's E<sub>∞</sub>: the cost if there is never a change.</summary>
    public double? NoChangeCost { get; init; }

    /// <summary>The paper's E<sub>1</sub>: the cost if the change comes at step 1.</summary>
    public double? ChangeAtStepOneCost { get; init; }

    /// <summary>The Monte Carlo check, where one was asked for or is the only method.</summary>
    public MonteCarloResult? MonteCarlo { get; init; }
}
