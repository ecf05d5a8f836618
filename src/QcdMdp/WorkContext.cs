namespace QcdMdp;

/// <summary>Progress and cancellation for long numerical work.</summary>
internal readonly record struct WorkContext(IProgress<string>? Progress, CancellationToken Cancellation)
{
    /// <summary>For work that nobody watches or cancels.</summary>
    public static WorkContext None => default;

    /// <summary>For a part of the work whose own progress would drown that of the whole.</summary>
    public WorkContext WithoutProgress() => this with { Progress = null };

    /// <summary>Says what is being worked on. It is also where cancellation is noticed.</summary>
    public void Report(InvariantText text)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(Invariant(text));
    }

    /// <summary>Maps on all cores, keeping the order. A refusal of the input comes out as itself.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> inputs, Func<T, TResult> work)
    {
        var results = new TResult[inputs.Count];
        var options = new ParallelOptions
        {
            CancellationToken = Cancellation,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        try
        {
            Parallel.For(0, results.Length, options, i => results[i] = work(inputs[i]));
        }
        catch (AggregateException failure) when (failure.InnerException is ScenarioException or FormatException)
        {
            throw failure.InnerException;
        }

        return results;
    }
}
