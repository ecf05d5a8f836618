using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>Reads each message as one observation.</summary>
internal sealed class ObservationInput
{
    private readonly ObservationReader _reader = new();
    private readonly List<Work> _work = [];

    /// <remarks>
    /// The list is reused for the next batch. A new one would be a large object, and cause full collections.
    /// </remarks>
    public List<Work> Read(IReadOnlyList<Message> batch)
    {
        _work.Clear();
        foreach (var message in batch)
        {
            var observation = message.Observation.GetValueOrDefault();
            var problem = message.Refusal;
            if (problem is null && message.Observation is null)
            {
                problem = _reader.Read(message.Body.Span, out observation);
            }

            _work.Add(new Work(message, observation, problem));
        }

        _work.Add(Work.EndAt(batch[^1]));
        return _work;
    }
}
