using QcdMdp.Driven;
using QcdMdp.Forecasting;
using QcdMdp.Models;
using QcdMdp.Tracking;

namespace QcdMdp;

/// <summary>
/// A plant whose physics and costs you know, driven by a signal from outside that you do not, such as load. Its
/// controllers learn the signal, and choose by looking ahead over their forecast. It is immutable, and shared by keys.
/// </summary>
/// <remarks>
/// Both functions must be pure, since they are called for many futures that never happen. States are compared for
/// equality, so a number, a tuple or a record suits.
/// </remarks>
/// <example><code>
/// var plant = new DrivenPlant&lt;double, int&gt;(
///     actions: queue => Enumerable.Range(1, 10),
///     step: (queue, servers, load) =>
///     {
///         var waiting = Math.Max(0, queue + load - (10 * servers));
///         return (waiting, servers + (0.2 * waiting));
///     }
/// );
/// </code></example>
/// <typeparam name="TState">Where the plant is.</typeparam>
/// <typeparam name="TAction">What can be done.</typeparam>
/// <param name="actions">The actions that a state allows, with those that are alike side by side.</param>
/// <param name="step">
/// From a state, an action and the step's signal to the next state and the cost. An infinite cost is avoided.
/// </param>
public sealed class DrivenPlant<TState, TAction>(
    Func<TState, IEnumerable<TAction>> actions,
    Func<TState, TAction, double, (TState Next, double Cost)> step
)
{
    /// <summary>Enough to follow every path once, near and far, with what a table that fails leaves over.</summary>
    private const int LeastCallsPerStepAhead = 200;

    private readonly Func<TState, IEnumerable<TAction>> _actions = actions
        ?? throw new ArgumentNullException(nameof(actions));
    private readonly Func<TState, TAction, double, (TState, double)> _step = step
        ?? throw new ArgumentNullException(nameof(step));

    /// <summary>
    /// The lengths of one or two cycles in the signal, such as 288 and 2,016 steps, each up to 10,080. Left out, cycles
    /// of up to 2,048 steps are found. With an empty list none is looked for, which takes the least memory.
    /// </summary>
    public IReadOnlyList<int>? Cycles
    {
        get;
        init => field = value is null ? null : [.. value];
    }

    /// <summary>
    /// The steps to look ahead, from 1 to 400. Make it about twice the time that an action takes to pay off.
    /// </summary>
    public int Horizon { get; init; } = 24;

    /// <summary>
    /// The most calls of the step function for one decision: at least 200 for each step of the horizon.
    /// </summary>
    public int MaxCalls { get; init; } = 80_000;

    /// <summary>The evidence for an alarm, in nats. It is raised for a signal whose errors carry over.</summary>
    public double AlarmThreshold { get; init; } = ForecastTuning.Alarms.Threshold;

    /// <summary>What a key's saved state depends on. The functions are no part of it, so they may change.</summary>
    public string StateIdentity =>
        Invariant($"driven; horizon {Horizon}; cycles {(Cycles is null ? "found" : string.Join(' ', Cycles))}");

    /// <summary>Creates a controller for one plant, which knows nothing of the signal yet.</summary>
    /// <exception cref="ScenarioException">A setting is wrong.</exception>
    public DrivenController<TState, TAction> CreateController() => CreateController(key: "");

    /// <summary>The same for a key, which its notices and its saved state then carry.</summary>
    /// <exception cref="ScenarioException">A setting is wrong.</exception>
    public DrivenController<TState, TAction> CreateController(string key)
    {
        ArgumentNullException.ThrowIfNull(key);
        Check();
        return new(this, key);
    }

    /// <summary>Brings a key's controller back. It goes on to exactly the decisions that it would have had.</summary>
    /// <param name="key">The key that it had.</param>
    /// <param name="saved">What its <c>Save</c> gave, under a plant with the same horizon and cycles.</param>
    /// <exception cref="Streaming.StateException">
    /// The bytes are damaged, newer, or of another key or such plant.
    /// </exception>
    public DrivenController<TState, TAction> RestoreController(string key, ReadOnlySpan<byte> saved)
    {
        var controller = CreateController(key);
        controller.Load(saved);
        return controller;
    }

    /// <summary>
    /// Runs a new controller and a rule of your own through a recorded signal, each on its own plant.
    /// </summary>
    /// <param name="start">Where both begin.</param>
    /// <param name="trace">The signal of each step. A step whose signal is NaN leaves the plant as it is.</param>
    /// <param name="rule">From the state and the last step's signal to an action.</param>
    /// <param name="warmUp">The first steps, which are not scored.</param>
    /// <exception cref="ArgumentException">No step is left to score.</exception>
    /// <exception cref="InvalidOperationException">One of the plant's functions fails.</exception>
    public TracePrice Price(TState start, IEnumerable<double> trace, Func<TState, double, TAction> rule, int warmUp = 0)
    {
        ArgumentNullException.ThrowIfNull(trace);
        ArgumentNullException.ThrowIfNull(rule);
        ArgumentOutOfRangeException.ThrowIfNegative(warmUp);
        var controller = CreateController();
        return TracePricing.Run(
            CreatePhysics(),
            start,
            trace,
            (state, signal) => controller.Next(state, signal).Action,
            rule,
            warmUp
        );
    }

    /// <summary>
    /// The plant as a table, for one regime of the signal. With one for each regime, a <see cref="Scenario"/> gives the
    /// paper's controllers and the optimum.
    /// </summary>
    /// <param name="states">Every state. Their places number them, and their texts name them.</param>
    /// <param name="signal">Its values in this regime, each with its chance.</param>
    /// <returns>The table. Its actions are numbered in the order in which the states first list them.</returns>
    /// <exception cref="ScenarioException">A step leads out of the states, or the chances do not sum to 1.</exception>
    public FiniteMdp Tabulate(IReadOnlyList<TState> states, IEnumerable<(double Value, double Chance)> signal)
    {
        ArgumentNullException.ThrowIfNull(states);
        ArgumentNullException.ThrowIfNull(signal);
        return Tabulation.Of(CreatePhysics(), states, [.. signal]);
    }

    internal Physics<TState, TAction> CreatePhysics() => new(_actions, _step);

    private void Check()
    {
        var problems = new Problems();
        if (problems.CheckRange(nameof(Horizon), Horizon, 1, Forecaster.MaxHorizon))
        {
            problems.CheckRange(nameof(MaxCalls), MaxCalls, LeastCallsPerStepAhead * Horizon, int.MaxValue);
        }

        problems.CheckRange(nameof(AlarmThreshold), AlarmThreshold, 0, double.MaxValue);
        if (Cycles?.Count > 2)
        {
            problems.Add(nameof(Cycles), $"has {Cycles.Count} lengths. Give the shortest and the longest.");
        }

        foreach (var (place, cycle) in (Cycles ?? []).Index())
        {
            problems.CheckRange($"{nameof(Cycles)}[{place}]", cycle, 2, SignalTuning.Cycles.LongestNamed);
        }

        problems.ThrowIfAny();
    }
}
