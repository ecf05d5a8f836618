namespace QcdMdp.Logs.Transitions;

/// <summary>The valid observations of one section, in the order written. It rejects the other rows itself.</summary>
internal abstract class ObservationCursor : IDisposable
{
    /// <summary>The line of the observation last read.</summary>
    public abstract long Line { get; }

    public abstract bool TryRead(out Observation observation);

    /// <summary>
    /// As <see cref="TryRead"/>, for checking the order of steps. A cursor that can cheaply see that a row only takes
    /// its key one step on may record that step and pass over the row.
    /// </summary>
    public virtual bool TryReadSkippingNextSteps(KeyTracker keys, out Observation observation) =>
        TryRead(out observation);

    public abstract void Dispose();
}
