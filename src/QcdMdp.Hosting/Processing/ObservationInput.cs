using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>Reads each message as one observation.</summary>
internal sealed class ObservationInput
{
    private readonly ObservationReader _reader = new();

    public List<Work> Read(IReadOnlyList<Message> batch)
    {
        var work = new List<Work>(batch.Count + 1);
        foreach (var message in batch)
        {
            var observation = message.Observation.GetValueOrDefault();
            var problem = message.Refusal;
            if (problem is null && message.Observation is null)
            {
                problem = _reader.Read(message.Body.Span, out observation);
            }

            work.Add(new Work(message, observation, problem));
        }

        work.Add(Work.EndAt(batch[^1]));
        return work;
    }
}
