using System.Globalization;
using QcdMdp.Control;

namespace QcdMdp.Shared;

/// <summary>One key's decisions in columns, as <c>drawTrace</c> in trace.js takes them.</summary>
internal sealed class KeyTrace(Plan plan, IEnumerable<Decision> decisions)
{
    public bool Inventory { get; } = plan.Scenario.Inventory is not null;

    /// <summary>True for statistics that are sums of ratios, which need a logarithmic axis.</summary>
    public bool Ratios { get; } = plan.Detector is DetectorType.Shiryaev or DetectorType.ShiryaevRoberts;

    public double? ProbeThreshold { get; } = plan.ProbeThreshold;

    public double AlarmThreshold { get; } = plan.AlarmThreshold;

    public IEnumerable<long> Step => decisions.Select(decision => decision.Step);

    public IEnumerable<int> State => decisions.Select(decision => decision.State);

    public IEnumerable<int> Action => decisions.Select(decision => decision.Action);

    public IEnumerable<double> Statistic => decisions.Select(decision => Shortened(decision.Statistic));

    /// <summary>The steps whose decision was a probe.</summary>
    public IEnumerable<long> Probes =>
        decisions.Where(decision => decision.Mode == Mode.Probe).Select(decision => decision.Step);

    /// <summary>Each alarm's step and the likeliest start of its change.</summary>
    public IEnumerable<long[]> Alarms =>
        decisions
            .Where(decision => decision.Alarm)
            .Select(alarm => new[] { alarm.Step, alarm.ChangedAt ?? alarm.Step });

    // A chart needs only a few digits, and a report holds up to a million and a half of these.
    private static double Shortened(double statistic) =>
        Math.Abs(statistic) < 1000
            ? Math.Round(statistic, 1)
            : double.Parse(Invariant($"{statistic:G3}"), CultureInfo.InvariantCulture);
}
