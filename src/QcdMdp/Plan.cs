using QcdMdp.Control;
using QcdMdp.Files;
using QcdMdp.Keys;
using QcdMdp.Planning;
using QcdMdp.Safety;
using QcdMdp.Simulation;
using QcdMdp.Streaming;

namespace QcdMdp;

/// <summary>
/// A solved <see cref="QcdMdp.Scenario"/>: policies, likelihood ratios and thresholds. Immutable, and shared by every
/// key.
/// </summary>
/// <example>
/// Five units reached an empty shelf, and three are left:
/// <code>
/// var plan = Scenario.Load(path).Plan();
/// var controller = plan.CreateController("sku-1");
/// var order = controller.Step(state: 0, action: 5, nextState: 3);
/// </code>
/// </example>
public sealed class Plan
{
    private readonly Func<Controller> _create;
    private readonly Safeguards? _safeguards;

    internal Plan(Scenario scenario, Func<Controller> create, Thresholds thresholds, IReadOnlyList<string> notes)
    {
        Scenario = scenario;
        Notes = notes;
        Thresholds = thresholds;
        _create = create;
        _safeguards = scenario.Inventory is null ? new Safeguards(scenario) : null;
    }

    /// <summary>The scenario that was planned.</summary>
    public Scenario Scenario { get; }

    /// <summary>The paper's B, given or tuned. Null where the controller has none.</summary>
    public double? ProbeThreshold =>
        Scenario is { Controller.Type: ControllerType.TwoThreshold or ControllerType.Adaptive, LearnsTables: false }
            ? Thresholds.Probe
            : null;

    /// <summary>The paper's A, given or tuned.</summary>
    public double AlarmThreshold => Thresholds.Alarm;

    /// <summary>
    /// The statistic that the thresholds apply to, given or chosen. The adaptive controller's is a CUSUM for inventory,
    /// and Shiryaev-Roberts for a general MDP.
    /// </summary>
    public DetectorType Detector =>
        Scenario switch
        {
            { LearnsTables: true } => DetectorType.ShiryaevRoberts,
            { Controller.Type: ControllerType.Adaptive } => DetectorType.Cusum,
            { KeepsBelief: true } => DetectorType.Shiryaev,
            _ => Scenario.DetectorInUse,
        };

    /// <summary>The choices that planning made, in sentences fit for a log.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>
    /// What a key's state depends on, as text. Plans with the same text can take over each other's state: they differ
    /// at most in costs, packs, lead times, names and thresholds.
    /// </summary>
    public string StateIdentity => Identity.Text;

    internal Thresholds Thresholds { get; }

    internal StateIdentity Identity { get; init; } = null!;

    /// <summary>The first regime's table. Null where the action does not follow from a state and a statistic.</summary>
    internal PolicyTable? Table { get; init; }

    internal IReadOnlyDictionary<string, Plan>? ItemPlans { get; set; }

    internal PlanSolution Solution { get; init; } = PlanSolution.Nothing;

    /// <summary>Reads what <see cref="Save(Stream)"/> wrote, and no further. Nothing is solved again.</summary>
    /// <exception cref="StateException">It is damaged, or of a newer format.</exception>
    public static Plan Load(Stream stream) =>
        PlanFile.Read(stream ?? throw new ArgumentNullException(nameof(stream)), "The plan");

    /// <summary>Reads a plan file.</summary>
    /// <exception cref="StateException">It is missing, damaged, or of a newer format.</exception>
    public static Plan Load(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            return PlanFile.Read(file, path);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new StateException($"{path} cannot be read: {e.Message} Check the path.", e);
        }
    }

    /// <summary>Writes the scenario with all that was solved and tuned for it. Every later release reads it.</summary>
    /// <exception cref="ScenarioException">
    /// The scenario cannot be written: see <see cref="Scenario.ToJson"/>.
    /// </exception>
    public void Save(Stream stream) => PlanFile.Write(this, stream ?? throw new ArgumentNullException(nameof(stream)));

    /// <inheritdoc cref="Save(Stream)"/>
    public void Save(string path)
    {
        // A plan that cannot be written must not cost the file that is there.
        using var bytes = new MemoryStream();
        Save(bytes);
        File.WriteAllBytes(path, bytes.ToArray());
    }

    /// <summary>
    /// Takes a spare controller through made-up changes and alarms, so that no real step waits for its code to be
    /// compiled. Call it once in a process that has a deadline.
    /// </summary>
    public void WarmUp() => Rehearsal.Run(this);

    /// <summary>
    /// The plan of one key: this one, unless <see cref="Scenario.Items"/> gives it settings of its own.
    /// </summary>
    public Plan For(string key) => ItemPlans?.GetValueOrDefault(key) ?? this;

    /// <summary>Creates a controller for one plant, at its starting belief.</summary>
    public Controller CreateController()
    {
        var controller = _create();
        controller.Safeguards = _safeguards;
        return controller;
    }

    /// <summary>Creates the controller of one key, at its starting belief and with that key's own settings.</summary>
    public Controller CreateController(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        var controller = For(key).CreateController();
        controller.Key = key;
        controller.Prepare();
        return controller;
    }

    /// <summary>Brings a key's controller back. It goes on to exactly the decisions that it would have had.</summary>
    /// <param name="key">The <see cref="Controller.Key"/> that it had.</param>
    /// <param name="saved">
    /// What <see cref="Controller.Save"/> gave, under any plan of this <see cref="StateIdentity"/>.
    /// </param>
    /// <exception cref="StateException">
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
    /// <exception cref="InvalidOperationException">
    /// The controller is adaptive, or acts on a belief over recurring regimes.
    /// </exception>
    public int ActionAt(int state, double statistic)
    {
        var table = Table
            ?? throw new InvalidOperationException(
                Scenario.KeepsBelief
                    ? "Where regimes recur, the optimal action depends on the whole belief."
                    : "The adaptive controller has no fixed policy."
            );
        ArgumentOutOfRangeException.ThrowIfNegative(state);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(state, table.Model.States);
        return statistic > table.Alarm
            ? table.All[^1].Nominal(state)
            : table.Action(state, Math.Max(0, statistic), out _);
    }
}
