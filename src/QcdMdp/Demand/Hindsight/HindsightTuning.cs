namespace QcdMdp.Hindsight;

/// <summary>Every tuned constant of looking back.</summary>
/// <remarks>
/// They were chosen on the half of the real logs' items that docs/adaptive.md names, so that what is called lasting
/// goes on to hold, and checked on steady simulated demand.
/// </remarks>
internal static class HindsightTuning
{
    /// <summary>
    /// The evidence for a step, in nats, must exceed this plus the logarithm of the periods searched.
    /// </summary>
    public const double LeastEvidence = 6;

    /// <summary>The evidence in plain sales below which no review would find a step.</summary>
    public const double FaintEvidence = 3;

    /// <summary>Real levels wander, so noise is taken to be this many times what neighbouring periods show.</summary>
    public const double NoiseMargin = 1.5;

    /// <summary>
    /// The larger of two levels must be this many times the smaller for the step to be worth telling.
    /// </summary>
    public const double LeastRatio = 1.25;

    /// <summary>A level must hold for this many periods to have lasted. It is the live verdict's definition.</summary>
    public const int PeriodsToLast = Forecasting.ForecastTuning.Alarms.PeriodsToLast;

    /// <summary>The latest level has lasted only with this much evidence for its step, in nats.</summary>
    public const double LastingEvidence = 12;

    /// <summary>And only if the level before it had held for this many periods.</summary>
    public const int PeriodsBefore = 13;

    /// <summary>The latest level has lasted only if this many of the last periods are still at it.</summary>
    public const int LatestPeriods = 8;

    /// <summary>And the very last ones too.</summary>
    public const int VeryLatestPeriods = 3;

    /// <summary>They are at it if they have kept this share of the step.</summary>
    public const double ShareKept = 0.75;

    /// <summary>
    /// After this many periods at a steady level, they may fall short of that by what noise explains.
    /// </summary>
    public const int LongLevel = 40;

    /// <summary>A level is steady if its second half has kept this share of the step.</summary>
    public const double SteadyShare = 0.85;

    /// <summary>Noise explains a slip with less evidence than this, in nats.</summary>
    public const double EvidenceOfSlip = 2;

    /// <summary>But never one that leaves less than this share of the step.</summary>
    public const double LeastShareKept = 0.3;
}
