using System.Runtime.CompilerServices;
using QcdMdp.Keys;
using QcdMdp.Safety;
using QcdMdp.Streaming;

namespace QcdMdp;

/// <summary>One plant's controller: a shared <see cref="Plan"/> and a few bytes of belief.</summary>
/// <remarks>
/// A step is deterministic and allocates nothing. An instance is not thread-safe. <see cref="Step"/> and
/// <see cref="Observe"/> take every observation as new; <see cref="TryReceive"/> is for a stream that may repeat, skip
/// or garble them.
/// </remarks>
/// <example>
/// One message in a processor that has a keyed store of its own:
/// <code>
/// var controller = saved is null ? plan.CreateController(key) : plan.RestoreController(key, saved);
/// if (controller.TryReceive(observation, notices, out var decision))
/// {
///     Publish(decision);
/// }
///
/// saved = controller.Save();
/// </code>
/// </example>
public abstract class Controller
{
    private protected Controller() { }

    /// <summary>The key that it was created or restored for. Empty if it was given none.</summary>
    public string Key { get; internal set; } = "";

    /// <summary>The step of the last observation.</summary>
    public long LastStep { get; internal set; }

    /// <summary>Where the last observation left the plant.</summary>
    public int LastState { get; internal set; }

    /// <summary>Which policy chose the last action.</summary>
    public Mode Mode { get; internal set; }

    /// <summary>True if the last observation declared a change.</summary>
    public bool Alarm { get; private protected set; }

    /// <summary>The change-detection statistic.</summary>
    public abstract double Statistic { get; }

    // The next three belong to StepFilter. They are fields of this object so that a key is one object, read in one go.
    internal KeyStage Stage { get; set; }

    /// <summary>
    /// How many steps up to <see cref="LastStep"/> only requests have named, so their transitions may come.
    /// </summary>
    internal byte OpenSteps { get; set; }

    /// <summary>The latest long jump in steps, while it may yet prove a mistake.</summary>
    internal StepJump? Jump { get; set; }

    /// <summary>Null for inventory.</summary>
    internal Safeguards? Safeguards { get; set; }

    /// <summary>What its probes have cost beyond their budget so far.</summary>
    internal float ProbeDebt { get; set; }

    internal abstract StateIdentity Identity { get; }

    /// <summary>Takes the next transition and returns the action for its end. The cheapest way to step.</summary>
    /// <exception cref="ArgumentException">A state or the action is outside the model. Nothing has changed.</exception>
    public virtual int Step(int state, int action, int nextState) =>
        Observe(new Observation("", LastStep + 1, state, action, nextState)).Action;

    /// <summary>Does what <see cref="Step"/> does for each of a run of transitions, in less time.</summary>
    /// <param name="transitions">The next transitions, in order.</param>
    /// <param name="actions">Receives the action for the end of each.</param>
    /// <exception cref="ArgumentException">
    /// There is too little room for the actions. Or a transition is outside the model, and those before it have been
    /// taken.
    /// </exception>
    public void StepAll(ReadOnlySpan<(int State, int Action, int NextState)> transitions, Span<int> actions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(actions.Length, transitions.Length, nameof(actions));
        for (var done = 0; done < transitions.Length; done++)
        {
            done += StepWhileUsual(transitions[done..], actions[done..]);
            if (done < transitions.Length)
            {
                var (state, action, nextState) = transitions[done];
                actions[done] = Step(state, action, nextState);
            }
        }
    }

    /// <summary>Takes a transition or a request, and returns the whole decision.</summary>
    /// <exception cref="ArgumentException">The observation is outside the model. Nothing has changed.</exception>
    public Decision Observe(in Observation observation)
    {
        if (Refusal(in observation) is { } reason)
        {
            throw new ArgumentException(reason, nameof(observation));
        }

        if (observation.Retire)
        {
            throw new ArgumentException(
                "retire is true, so there is no decision. Use TryReceive.",
                nameof(observation)
            );
        }

        StepFilter.Apply(this, in observation, out var decision);
        return decision;
    }

    /// <summary>
    /// Takes an observation of this key as the <c>Control</c> operator does. One that is outside the model, or whose
    /// step has been seen, gets no decision. It never throws on a bad observation.
    /// </summary>
    /// <param name="observation">A transition or a request.</param>
    /// <param name="notices">Told why there is no decision, and of anything doubtful about one that there is.</param>
    /// <param name="decision">The decision, if there is one.</param>
    /// <returns>True if there is a decision.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryReceive(in Observation observation, IObserver<Notice>? notices, out Decision decision)
    {
        // Each way returns a decision with no key for "none". Passing the out parameter on would cost write barriers.
        if (StepFilter.FollowsOn(this, in observation))
        {
            decision = TryQuickly(in observation);
            if (decision.Key is not null)
            {
                return true;
            }
        }

        decision = StepFilter.Receive(this, in observation, notices);
        return decision.Key is not null;
    }

    /// <summary>
    /// Everything that it has learned, for <see cref="Plan.RestoreController"/>. The bytes carry their format's version
    /// and a checksum, and every later release reads them.
    /// </summary>
    public byte[] Save() => ControllerCodec.Save(this);

    /// <summary>Why the observation cannot be used, or null.</summary>
    internal string? Refusal(in Observation observation) =>
        ObservationRules.Refusal(in observation)
        ?? (Safeguards is null ? ModelRefusal(in observation) : Safeguards.Refusal(in observation));

    /// <summary>Steps on an observation that has no <see cref="Refusal"/>.</summary>
    /// <returns>Why no regime allows the transition, which then counts as no evidence.</returns>
    internal abstract Impossibility Accept(in Observation observation, out Decision decision);

    /// <summary>The same, within any <see cref="Safeguards"/>.</summary>
    internal Impossibility Decide(in Observation observation, out Decision decision) =>
        Safeguards is null ? Accept(in observation, out decision) : Safeguards.Step(this, in observation, out decision);

    /// <summary>For a general MDP: the chance of each of the scenario's regimes. All 0 in any other.</summary>
    internal virtual void WriteBelief(Span<double> chances) => throw new NotSupportedException();

    /// <summary>For a general MDP: the chance of each regime that it has in mind.</summary>
    internal virtual IEnumerable<(string Name, double Chance)> NamedBelief()
    {
        var chances = new double[Safeguards!.Regimes.Count];
        WriteBelief(chances);
        return Safeguards.Regimes.Select(regime => regime.Name).Zip(chances);
    }

    /// <summary>For a general MDP: the cost-to-go of an action that the model allows.</summary>
    internal virtual double CostOf(int state, int action)
    {
        Span<double> chances = stackalloc double[Safeguards!.Regimes.Count];
        WriteBelief(chances);
        return Safeguards.CostUnder(chances, state, action);
    }

    /// <summary>For a general MDP: the best action for the regime that is taken to be in force.</summary>
    internal virtual int ActionWithoutProbing(int state) => throw new NotSupportedException();

    /// <summary>Checks and steps in one call, where the transition is of the usual kind and beyond doubt.</summary>
    /// <returns>
    /// The decision, or one with no key, and nothing changed, if the observation needs the full checks.
    /// </returns>
    internal virtual Decision TryQuickly(in Observation observation) => default;

    /// <summary>Takes as many of the first transitions as a loop of its own can, and returns their number.</summary>
    private protected virtual int StepWhileUsual(ReadOnlySpan<(int, int, int)> transitions, Span<int> actions) => 0;

    /// <summary>Records transitions that were taken by a short cut, as the full way would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private protected void MarkPlainSteps(int count, int nextState)
    {
        LastStep += count;
        LastState = nextState;
        Stage = KeyStage.HasTransitions;
        OpenSteps = 0;
    }

    /// <summary>Anything doubtful about the observation that has just been accepted.</summary>
    internal virtual Notice? NoticeAbout(in Observation observation) => null;

    /// <summary>Looks up what is kept for <see cref="Key"/>, so that its first step need not.</summary>
    internal virtual void Prepare() { }

    /// <summary>Returns to the starting belief.</summary>
    internal abstract void Restart();

    internal abstract void SaveBelief(BinaryWriter writer);

    /// <summary>Reads a belief of any version into a controller that is at its starting belief.</summary>
    internal abstract void LoadBelief(BinaryReader reader, int version);

    private protected abstract string? ModelRefusal(in Observation observation);
}
