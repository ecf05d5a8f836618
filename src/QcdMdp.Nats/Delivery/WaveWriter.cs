using QcdMdp.Hosting.Transport;

namespace QcdMdp.Nats.Delivery;

/// <summary>
/// The way to write that asks the broker to check nothing, for a stream that is shared or replicated. It sends
/// waves with one message for each subject, and starts a wave only once the one before is confirmed. A subject then
/// never has a hole, and its last message shows what was stored.
/// </summary>
internal sealed class WaveWriter(OutputStream output) : IStreamWriter
{
    private const int LookUpsAtOnce = 64;

    // The ids of the batch in hand that are known to be stored, even if they have been consumed since.
    private readonly HashSet<string> _stored = [];

    // The sequence number of each subject's last message, as the last search for those found it.
    private readonly Dictionary<string, long> _lastOfSubject = [];

    public async Task WriteAsync(
        IJetStream broker,
        List<Outcome> outcomes,
        StreamFacts stream,
        CancellationToken cancellationToken
    )
    {
        var progress = output.Progress;
        output.EnsureNotBehind(stream, progress);
        if (progress.IsInDoubt || !progress.IsTracked)
        {
            await FindStoredAsync(broker, outcomes, cancellationToken).ConfigureAwait(false);
        }

        // Release 1.0 published in order, so what it left behind ends before the first outcome that is missing.
        var unstored = outcomes.FindAll(outcome => !_stored.Contains(outcome.Message.Id!));
        var lastPosition = outcomes[^1].Number;
        progress = progress.Sending(lastPosition) with
        {
            WentInWaves = true,
            IsTracked = progress.IsTracked || unstored.Count > 0,
        };
        await output.RecordAsync(broker, progress, cancellationToken).ConfigureAwait(false);

        var sequence = stream.LastSequence;
        foreach (var wave in Waves(output.Prepare(unstored, stream)))
        {
            var receipts = await SendWaveAsync(broker, wave, cancellationToken).ConfigureAwait(false);
            sequence = Math.Max(sequence, receipts.SequenceOf(wave.Count - 1));
        }

        await output
            .RecordAsync(broker, progress with { Through = lastPosition, Sequence = sequence }, cancellationToken)
            .ConfigureAwait(false);
        _stored.Clear();
        _lastOfSubject.Clear();
    }

    // The n-th wave has the n-th message of each subject.
    private static List<List<Publication>> Waves(List<Publication> publications)
    {
        var waves = new List<List<Publication>>();
        var countBySubject = new Dictionary<string, int>();
        foreach (var publication in publications)
        {
            var earlier = countBySubject.GetValueOrDefault(publication.Subject);
            countBySubject[publication.Subject] = earlier + 1;
            if (earlier == waves.Count)
            {
                waves.Add([]);
            }

            waves[earlier].Add(publication);
        }

        return waves;
    }

    private async Task<Receipts> SendWaveAsync(
        IJetStream broker,
        List<Publication> wave,
        CancellationToken cancellationToken
    )
    {
        // The broker cannot know a stand-in for a repeat. So it is taken only if its subject is still as it was found.
        foreach (var standIn in wave.Where(message => MessageId.OriginalOf(message.Id!) != message.Id))
        {
            standIn.AfterSubjectSequence = _lastOfSubject.GetValueOrDefault(standIn.Subject);
        }

        var receipts = await output.SendAsync(broker, wave, cancellationToken).ConfigureAwait(false);
        for (var index = 0; index < wave.Count; index++)
        {
            if (receipts.IsConfirmed(index))
            {
                _stored.Add(MessageId.OriginalOf(wave[index].Id!));
            }
        }

        receipts.ThrowIfFailed();
        return receipts;
    }

    private async Task FindStoredAsync(IJetStream broker, List<Outcome> outcomes, CancellationToken cancellationToken)
    {
        var unknown = outcomes.Where(outcome => !_stored.Contains(outcome.Message.Id!));
        foreach (var subjects in unknown.GroupBy(output.SubjectOf).Chunk(LookUpsAtOnce))
        {
            var lookUps = subjects.Select(subject => broker.GetLastAsync(output.Name, subject.Key, cancellationToken));
            var lastEntries = await Task.WhenAll(lookUps).ConfigureAwait(false);
            foreach (var (ofSubject, last) in subjects.Zip(lastEntries))
            {
                _lastOfSubject[ofSubject.Key] = last?.Sequence ?? 0;
                var storedThrough = MessageId.PositionIn(output.Epoch, last?.Id) ?? 0;
                _stored.UnionWith(
                    ofSubject.Where(outcome => outcome.Number <= storedThrough).Select(outcome => outcome.Message.Id!)
                );
            }
        }
    }
}
