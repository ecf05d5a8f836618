using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Delivery.Tests;

/// <summary>
/// How release 1.0 published: with ids and no conditions, and after a restart skipping all up to the stream's last id.
/// </summary>
internal sealed class GuessingSink(FakeBroker broker) : IDecisionSink
{
    private readonly Dictionary<string, long> _lastPositionAtStart = [];

    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        foreach (var isForDecisions in new[] { true, false })
        {
            var output = new OutputStream(FakeBroker.Names, claim: null, isForDecisions);
            await PresentSink.RetryAsync(() => GuessAsync(output.Name));
            var unsent = outcomes
                .Where(output.Takes)
                .Where(sent => sent.Message.Position > _lastPositionAtStart[output.Name]);
            var publications = output.Prepare(unsent, new StreamFacts { MaxMessageBytes = int.MaxValue });
            await PresentSink.RetryAsync(async () =>
                (await broker.PublishAsync(publications, SendingPace.MostInFlight, default)).ThrowIfFailed()
            );
        }
    }

    private async Task GuessAsync(string stream)
    {
        if (!_lastPositionAtStart.ContainsKey(stream))
        {
            var facts = await broker.DescribeAsync(stream, default);
            var last = await broker.GetAsync(stream, facts.LastSequence, default);
            _lastPositionAtStart[stream] = MessageId.PositionIn(Schedule.Epoch, last?.Id) ?? 0;
        }
    }
}
