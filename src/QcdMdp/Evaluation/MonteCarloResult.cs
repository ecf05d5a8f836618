namespace QcdMdp.Evaluation;

/// <summary>What a simulation measured.</summary>
public sealed record MonteCarloResult
{
    /// <summary>The mean discounted cost of a run.</summary>
    public double Cost { get; init; }

    /// <summary>The standard error of <see cref="Cost"/>.</summary>
    public double StandardError { get; init; }

    /// <summary>The 95% confidence interval of <see cref="Cost"/>.</summary>
    public (double Low, double High) Interval => (Cost - (1.96 * StandardError), Cost + (1.96 * StandardError));

    /// <summary>The mean steps from the change to the first alarm, over runs where that followed it: 0 if on the same step.</summary>
    public double? MeanDelay { get; init; }

    /// <summary>The share of runs with an alarm before the change.</summary>
    public double FalseAlarmProbability { get; init; }

    /// <summary>Steps watched before any change or alarm, for each false alarm. Null if there was none.</summary>
    public double? MeanTimeBetweenFalseAlarms { get; init; }
}
