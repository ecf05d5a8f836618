namespace QcdMdp.Driven;

/// <summary>Runs two policies through a recorded signal. Each chooses before it sees the step's signal.</summary>
internal static class TracePricing
{
    public static TracePrice Run<TState, TAction>(
        Physics<TState, TAction> physics,
        TState start,
        IEnumerable<double> trace,
        Func<TState, double, TAction> controller,
        Func<TState, double, TAction> rule,
        int warmUp
    )
    {
        var (ours, theirs) = (start, start);
        var (ourTotal, theirTotal, scored) = (0.0, 0.0, 0L);
        var (previous, lastKnown) = (double.NaN, double.NaN);
        foreach (var (index, signal) in trace.Index())
        {
            // The first value only gives both something to go on.
            if (!double.IsNaN(lastKnown))
            {
                var action = controller(ours, previous);
                if (double.IsFinite(signal))
                {
                    (ours, var ourCost) = physics.Step(ours, action, signal);
                    (theirs, var theirCost) = physics.Step(theirs, rule(theirs, lastKnown), signal);
                    (ourTotal, theirTotal, scored) =
                        index < warmUp ? (0, 0, 0) : (ourTotal + ourCost, theirTotal + theirCost, scored + 1);
                }
            }

            previous = signal;
            lastKnown = double.IsFinite(signal) ? signal : lastKnown;
        }

        return scored > 0
            ? new TracePrice(scored, ourTotal / scored, theirTotal / scored)
            : throw new ArgumentException(
                Invariant(
                    $"The trace has no step to score after its first value and a warm-up of {warmUp}. Give a "
                        + $"longer one."
                ),
                nameof(trace)
            );
    }
}
