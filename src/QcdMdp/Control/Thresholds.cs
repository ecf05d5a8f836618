namespace QcdMdp.Control;

/// <summary>The paper's B and A. B = A never probes, and B = −∞ always does.</summary>
internal readonly record struct Thresholds(double Probe, double Alarm)
{
    public static Thresholds For(ControllerType type, double probe, double alarm) =>
        new(
            type switch
            {
                ControllerType.AlwaysProbe => double.NegativeInfinity,
                ControllerType.TwoThreshold => Math.Min(probe, alarm),
                _ => alarm,
            },
            alarm
        );
}
