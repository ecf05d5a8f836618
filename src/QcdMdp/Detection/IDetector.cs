namespace QcdMdp.Detection;

/// <summary>
/// A change-detection statistic for one plant. Implement it to use your own: see
/// <see cref="Control.ControllerSettings.CustomDetector"/>.
/// </summary>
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
