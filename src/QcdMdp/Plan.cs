using QcdMdp.Control;

namespace QcdMdp;

/// <summary>A solved <see cref="QcdMdp.Scenario"/>: policies, likelihood ratios and thresholds. Immutable, and shared by every key.</summary>
public sealed class Plan
{
    private readonly Func<Controller> _create;

    internal Plan(Scenario scenario, Func<Controller> create, Thresholds thresholds, IReadOnlyList<string> notes)
    {
        Scenario = scenario;
        Notes = notes;
        Thresholds = thresholds;
        _create = create;
    }

    /// <summary>The scenario that was planned.</summary>
    public Scenario Scenario { get; }

    /// <summary>The paper's B, given or tuned. Null where the controller has none.</summary>
    public double? ProbeThreshold => Scenario.Controller.Type is ControllerType.TwoThreshold or ControllerType.Adaptive ? Thresholds.Probe : null;

    /// <summary>The paper's A, given or tuned.</summary>
    public double AlarmThreshold => Thresholds.Alarm;

    /// <summary>The choices that planning made, in sentences fit for a log.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Thresholds Thresholds { get; }

    internal IReadOnlyDictionary<string, Plan>? ItemPlans { get; set; }

    /// <summary>The plan of one key: this one, unless <see cref="Scenario.Items"/> gives the key settings of its own.</summary>
    public Plan For(string key) => ItemPlans?.GetValueOrDefault(key) ?? this;

    /// <summary>Creates a controller for one plant, at its starting belief.</summary>
    public Controller CreateController() => _create();
}
