using QcdMdp.RabbitMq.Connection;

namespace QcdMdp.RabbitMq.Input;

/// <summary>The deliveries of one connection that wait for the worker to finish with some position.</summary>
internal sealed class PendingAcknowledgements(QueueSession session) : IDisposable
{
    // Acknowledging a tag twice, or out of order, closes the channel. So one caller at a time sends.
    private readonly SemaphoreSlim _turn = new(1);
    private readonly System.Collections.Concurrent.ConcurrentQueue<(ulong Tag, long Position)> _waiting = new();

    public void Add(ulong tag, long position) => _waiting.Enqueue((tag, position));

    /// <summary>Acknowledges every delivery that was waiting for this position or an earlier one.</summary>
    public async Task ReleaseAsync(long position)
    {
        try
        {
            await _turn.WaitAsync(session.Broken).ConfigureAwait(false);
            try
            {
                if (TakeUpTo(position) is { } lastTag)
                {
                    await session.Channel.BasicAckAsync(lastTag, multiple: true, session.Broken).ConfigureAwait(false);
                }
            }
            finally
            {
                _turn.Release();
            }
        }
        catch (Exception e) when (QueueSession.IsOutage(e))
        {
            // They will be delivered again, and known by their fingerprints.
        }
    }

    public void Dispose() => _turn.Dispose();

    private ulong? TakeUpTo(long position)
    {
        ulong? lastTag = null;
        while (_waiting.TryPeek(out var next) && next.Position <= position)
        {
            _waiting.TryDequeue(out _);
            lastTag = next.Tag;
        }

        return lastTag;
    }
}
