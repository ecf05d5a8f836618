namespace QcdMdp;

/// <summary>Progress and cancellation for long numerical work.</summary>
internal readonly record struct WorkContext(IProgress<string>? Progress, CancellationToken Cancellation)
{
    public ParallelOptions Parallel =>
        new() { CancellationToken = Cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };

    public void Report(InvariantText text)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(Invariant(text));
    }

    /// <summary>Maps on all cores, keeping the order. A <see cref="ScenarioException"/> comes out as itself.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> inputs, Func<T, TResult> work)
    {
        var results = new TResult[inputs.Count];
        try
        {
            System.Threading.Tasks.Parallel.For(0, results.Length, Parallel, i => results[i] = work(inputs[i]));
        }
        catch (AggregateException e) when (e.InnerException is ScenarioException refusal)
        {
            throw refusal;
        }

        return results;
    }
}
