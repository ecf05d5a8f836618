namespace QcdMdp.Logs.Transitions;

/// <summary>The valid observations of one file, in the order written. It rejects the other rows itself.</summary>
internal abstract class Cursor : IDisposable
{
    public abstract long Line { get; }

    public abstract bool Next(out Observation observation);

    /// <summary>As <see cref="Next"/>, but it may pass over rows that only take their key one step on, having recorded that.</summary>
    public virtual bool NextSurprise(KeyRuns runs, out Observation observation) => Next(out observation);

    public abstract void Dispose();
}
