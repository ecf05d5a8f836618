namespace QcdMdp;

/// <summary>One plant's controller: a shared <see cref="Plan"/> and a few bytes of belief.</summary>
/// <remarks>
/// A step is deterministic and allocates nothing. An instance is not thread-safe, and takes every observation as new:
/// <c>ControllerSet</c> in QcdMdp.Streaming is what filters repeats.
/// </remarks>
public abstract class Controller
{
    private protected Controller() { }

    /// <summary>The step of the last observation.</summary>
    public long LastStep { get; private protected set; }

    /// <summary>Which policy chose the last action.</summary>
    public Mode Mode { get; private protected set; }

    /// <summary>True if the last observation declared a change.</summary>
    public bool Alarm { get; private protected set; }

    /// <summary>The change-detection statistic.</summary>
    public abstract double Statistic { get; }

    /// <summary>Where the last observation left the plant, for a caller that tracks it. Kept here because it fits in the object's padding.</summary>
    internal int LastState { get; set; }

    /// <summary>The key under which a set holds it.</summary>
    internal string Key { get; set; } = "";

    /// <summary>Takes the next transition and returns the action for <paramref name="nextState"/>. The cheapest way to step.</summary>
    /// <exception cref="ArgumentException">A state or the action is outside the model. Nothing has changed.</exception>
    public virtual int Step(int state, int action, int nextState) =>
        Observe(new Observation("", LastStep + 1, state, action, nextState)).Action;

    /// <summary>Takes a transition or a request, and returns the whole decision.</summary>
    /// <exception cref="ArgumentException">The observation is outside the model. Nothing has changed.</exception>
    public Decision Observe(in Observation observation)
    {
        if (Refusal(in observation) is { } reason)
        {
            throw new ArgumentException(reason, nameof(observation));
        }
        Accept(in observation, out var decision);
        return decision;
    }

    /// <summary>Why the observation cannot be used, or null.</summary>
    internal string? Refusal(in Observation observation) =>
        ObservationRules.Refusal(in observation) ?? ModelRefusal(in observation);

    /// <summary>Steps on an observation that has no <see cref="Refusal"/>.</summary>
    /// <returns>False if no regime allows the transition, which then counts as no evidence.</returns>
    internal abstract bool Accept(in Observation observation, out Decision decision);

    /// <summary>Checks and steps in one call where the transition is of the usual kind and beyond doubt.</summary>
    /// <returns>
    /// The decision, or one with no key, and nothing changed, if the observation must go through <see cref="Refusal"/> and
    /// <see cref="Accept"/>. It is returned because writing it to an out parameter costs write barriers.
    /// </returns>
    internal virtual Decision TryQuickly(in Observation observation) => default;

    internal void Save(BinaryWriter writer)
    {
        writer.Write(LastStep);
        writer.Write(LastState);
        writer.Write((byte)Mode);
        SaveBelief(writer);
    }

    internal void Load(BinaryReader reader)
    {
        LastStep = reader.ReadInt64();
        LastState = reader.ReadInt32();
        Mode = (Mode)reader.ReadByte();
        LoadBelief(reader);
    }

    private protected abstract string? ModelRefusal(in Observation observation);

    private protected abstract void SaveBelief(BinaryWriter writer);

    private protected abstract void LoadBelief(BinaryReader reader);
}
