namespace QcdMdp.Detection;

/// <summary>
/// A change-detection statistic for one plant. Implement it to use your own: see
/// <see cref="Control.ControllerSettings.CustomDetector"/>.
/// </summary>
/// <example>
/// This one counts the latest transitions in a row that favour a change:
/// <code>
/// sealed class StreakDetector : IDetector
/// {
///     public double Statistic { get; private set; }
///     public void Update(Evidence evidence) => Statistic = evidence.LogRatios[0] > 0 ? Statistic + 1 : 0;
///     public (int Alternative, long Step) Estimate() => (0, 1);
///     public void Reset() => Statistic = 0;
///     public void Save(BinaryWriter writer) => writer.Write(Statistic);
///     public void Load(BinaryReader reader) => Statistic = reader.ReadDouble();
/// }
/// </code>
/// With these settings, two in a row start a probe and three raise the alarm:
/// <code>
/// var settings = new ControllerSettings
/// {
///     CustomDetector = _ => new StreakDetector(),
///     ProbeThreshold = 1,
///     AlarmThreshold = 2,
/// };
/// </code>
/// </example>
public interface IDetector
{
    /// <summary>What the thresholds are compared with. Larger means more evidence of a change. Finite.</summary>
    double Statistic { get; }

    /// <summary>Takes one transition.</summary>
    void Update(Evidence evidence);

    /// <summary>
    /// At an alarm: the likeliest new regime, as an index into <see cref="Evidence.LogRatios"/>, and its likeliest
    /// first step.
    /// </summary>
    (int Alternative, long Step) Estimate();

    /// <summary>Forgets everything.</summary>
    void Reset();

    /// <summary>Writes the state.</summary>
    void Save(BinaryWriter writer);

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    void Load(BinaryReader reader);
}
