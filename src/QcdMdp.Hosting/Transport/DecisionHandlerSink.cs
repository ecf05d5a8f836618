namespace QcdMdp.Hosting.Transport;

/// <summary>Hands each decision to a user's function. A rejected message has only its line in the log.</summary>
internal sealed class DecisionHandlerSink(Func<Decision, CancellationToken, ValueTask> handle) : IDecisionSink
{
    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        foreach (var outcome in outcomes)
        {
            if (outcome.Decision is { } decision)
            {
                await handle(decision, cancellationToken).ConfigureAwait(false);
            }
        }
    }
}
