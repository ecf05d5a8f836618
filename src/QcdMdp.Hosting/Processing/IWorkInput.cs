using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Processing;

/// <summary>Turns messages into batches of work, each of bounded size and with its end marked.</summary>
/// <remarks>The list is reused, so a batch must be delivered before the next is asked for.</remarks>
internal interface IWorkInput
{
    /// <summary>The work of some messages, after any that is left from an earlier run.</summary>
    IAsyncEnumerable<List<Work>> ReadAsync(IReadOnlyList<Message> messages, CancellationToken abort);

    /// <summary>The work that is due once no more messages will come.</summary>
    IAsyncEnumerable<List<Work>> FinishAsync(CancellationToken abort);
}
