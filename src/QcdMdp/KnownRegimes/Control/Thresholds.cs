namespace QcdMdp.Control;

/// <summary>The paper's B and A. B = A never probes, and B = −∞ always does.</summary>
internal readonly record struct Thresholds(double Probe, double Alarm)
{
    /// <summary>
    /// The pair that makes a controller behave as its type says. Only two-threshold uses the B given.
    /// </summary>
    public static Thresholds For(ControllerType type, double probe, double alarm) =>
        type switch
        {
            ControllerType.AlwaysProbe => new(double.NegativeInfinity, alarm),
            ControllerType.TwoThreshold => new(Math.Min(probe, alarm), alarm),
            _ => AlarmOnly(alarm),
        };

    /// <summary>The pair that never probes.</summary>
    public static Thresholds AlarmOnly(double alarm) => new(Probe: alarm, Alarm: alarm);
}
