using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>Reads each message as one observation.</summary>
/// <param name="mostInBatch">The most observations in one batch.</param>
internal sealed class ObservationInput(int mostInBatch) : IWorkInput
{
    private readonly ObservationReader _reader = new();
    private readonly List<Work> _work = [];

    public IAsyncEnumerable<List<Work>> ReadAsync(IReadOnlyList<Message> messages, CancellationToken abort) =>
        Batches(messages).ToAsyncEnumerable();

    public IAsyncEnumerable<List<Work>> FinishAsync(CancellationToken abort) => AsyncEnumerable.Empty<List<Work>>();

    // A new list for each batch would be a large object, and cause full collections.
    private IEnumerable<List<Work>> Batches(IReadOnlyList<Message> messages)
    {
        for (var index = 0; index < messages.Count; index++)
        {
            var message = messages[index];
            var observation = message.Observation.GetValueOrDefault();
            var problem = message.Refusal;
            if (problem is null && message.Observation is null)
            {
                problem = _reader.Read(message.Body.Span, out observation);
            }

            _work.Add(new Work(message, observation, problem));
            if (_work.Count == mostInBatch || index == messages.Count - 1)
            {
                _work.Add(Work.EndAt(message));
                yield return _work;
                _work.Clear();
            }
        }
    }
}
