using QcdMdp.Control;
using QcdMdp.Keys;

namespace QcdMdp;

/// <summary>
/// A solved <see cref="QcdMdp.Scenario"/>: policies, likelihood ratios and thresholds. Immutable, and shared by every
/// key.
/// </summary>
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
    public double? ProbeThreshold =>
        Scenario.Controller.Type is ControllerType.TwoThreshold or ControllerType.Adaptive ? Thresholds.Probe : null;

    /// <summary>The paper's A, given or tuned.</summary>
    public double AlarmThreshold => Thresholds.Alarm;

    /// <summary>
    /// The statistic that the thresholds apply to, given or chosen. The adaptive controller's is a CUSUM.
    /// </summary>
    public DetectorType Detector => Table is null ? DetectorType.Cusum : Scenario.DetectorInUse;

    /// <summary>The choices that planning made, in sentences fit for a log.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// What a key's state depends on, as text. Plans with the same text can take over each other's state: they differ
    /// at most in costs, packs, lead times, names and thresholds.
    /// </summary>
    public string StateIdentity => Identity.Text;

    internal Thresholds Thresholds { get; }

    internal StateIdentity Identity { get; init; } = null!;

    /// <summary>The first regime's table. Null for the adaptive controller.</summary>
    internal PolicyTable? Table { get; init; }

    internal IReadOnlyDictionary<string, Plan>? ItemPlans { get; set; }

    /// <summary>
    /// The plan of one key: this one, unless <see cref="Scenario.Items"/> gives it settings of its own.
    /// </summary>
    public Plan For(string key) => ItemPlans?.GetValueOrDefault(key) ?? this;

    /// <summary>Creates a controller for one plant, at its starting belief.</summary>
    public Controller CreateController() => _create();

    /// <summary>Creates the controller of one key, at its starting belief and with that key's own settings.</summary>
    public Controller CreateController(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        var controller = For(key).CreateController();
        controller.Key = key;
        return controller;
    }

    /// <summary>Brings a key's controller back. It goes on to exactly the decisions that it would have had.</summary>
    /// <param name="key">The <see cref="Controller.Key"/> that it had.</param>
    /// <param name="saved">
    /// What <see cref="Controller.Save"/> gave, under any plan of this <see cref="StateIdentity"/>.
    /// </param>
    /// <exception cref="Streaming.StateException">
    /// The bytes are damaged, newer, or of another key or scenario.
    /// </exception>
    public Controller RestoreController(string key, ReadOnlySpan<byte> saved)
    {
        var controller = CreateController(key);
        ControllerCodec.Load(controller, saved);
        return controller;
    }

    /// <summary>
    /// The policy as a function, for drawing it: the action in a state when the statistic has some value. Above the
    /// alarm threshold it is the best action of the scenario's last regime.
    /// </summary>
    /// <exception cref="InvalidOperationException">The controller is adaptive, and so has no fixed policy.</exception>
    public int ActionAt(int state, double statistic)
    {
        var table = Table ?? throw new InvalidOperationException("The adaptive controller has no fixed policy.");
        ArgumentOutOfRangeException.ThrowIfNegative(state);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(state, table.Model.States);
        return statistic > table.Alarm
            ? table.All[^1].Nominal(state)
            : table.Action(state, Math.Max(0, statistic), out _);
    }
}
