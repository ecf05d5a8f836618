using QcdMdp.Detection;

namespace QcdMdp.Control;

/// <summary>
/// The controller wanted. Thresholds left out are tuned: for least Bayesian cost, unless one of the three goals is set.
/// </summary>
public sealed record ControllerSettings
{
    /// <summary>How actions are chosen.</summary>
    public ControllerType Type { get; init; } = ControllerType.TwoThreshold;

    /// <summary>
    /// The statistic. Left out: GLR for more than two regimes, else Shiryaev where there is a prior, else
    /// Shiryaev-Roberts.
    /// </summary>
    public DetectorType? Detector { get; init; }

    /// <summary>
    /// Makes a detector of your own for one plant, given the number of regimes it may change to. Both thresholds must
    /// be set.
    /// </summary>
    public Func<int, IDetector>? CustomDetector { get; init; }

    /// <summary>The paper's B: the controller probes while the statistic is above it.</summary>
    public double? ProbeThreshold { get; init; }

    /// <summary>The paper's A: the controller switches when the statistic is above it.</summary>
    public double? AlarmThreshold { get; init; }

    /// <summary>The paper's m, for CUSUM and GLR: only the last m + 1 transitions count.</summary>
    public int? Window { get; init; }

    /// <summary>After an alarm, take the new regime as the one in force and watch again.</summary>
    public bool Repeat { get; init; }

    /// <summary>The probability that a reported state is arbitrary. It bounds the evidence of any one record.</summary>
    public double OutlierProbability { get; init; }

    /// <summary>False stops the adaptive controller from ordering in order to learn.</summary>
    public bool Probing { get; init; } = true;

    /// <summary>
    /// For a general MDP: the most that probes may add to the expected cost of a step, on average. It can be saved up
    /// for 100 steps.
    /// </summary>
    public double? ProbeBudget { get; init; }

    /// <summary>A goal, the paper's ζ: the probability of an alarm before the change is at most this.</summary>
    public double? FalseAlarmProbability { get; init; }

    /// <summary>A goal, the paper's η: with no change, the mean number of steps to an alarm is at least this.</summary>
    public double? MeanTimeBetweenFalseAlarms { get; init; }

    /// <summary>
    /// A goal, the paper's α: least cost after a change at step 1, while cost with no change is at most this.
    /// </summary>
    public double? MaxNoChangeCost { get; init; }
}
