namespace QcdMdp.Evaluation;

/// <summary>What a simulation measured.</summary>
public sealed record MonteCarloResult
{
    /// <summary>The 97.5% quantile of the normal distribution.</summary>
    private const double ErrorsFor95Percent = 1.96;

    /// <summary>The mean discounted cost of a run.</summary>
    public double Cost { get; init; }

    /// <summary>The standard error of <see cref="Cost"/>.</summary>
    public double StandardError { get; init; }

    /// <summary>The 95% confidence interval of <see cref="Cost"/>.</summary>
    public (double Low, double High) Interval =>
        (Cost - (ErrorsFor95Percent * StandardError), Cost + (ErrorsFor95Percent * StandardError));

    /// <summary>
    /// The mean steps from the change to the first alarm, over runs where that followed it: 0 if on the same step.
    /// </summary>
    public double? MeanDelay { get; init; }

    /// <summary>The share of runs with an alarm before the change.</summary>
    public double FalseAlarmProbability { get; init; }

    /// <summary>Steps watched before any change or alarm, for each false alarm. Null if there was none.</summary>
    public double? MeanTimeBetweenFalseAlarms { get; init; }
}
