using System.Buffers;
using System.Text;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Embedding.Tests;

/// <summary>A broker as a user would write one: a log to read from, and an output that drops a repeated id.</summary>
internal sealed class ListBroker : IObservationSource, IDecisionSink
{
    private readonly HashSet<string> _ids = [];

    public List<string> Input { get; } = [];

    /// <summary>Each decision as JSON.</summary>
    public List<string> Output { get; } = [];

    /// <summary>Every decision that came again, as JSON.</summary>
    public List<string> Repeats { get; } = [];

    /// <summary>Publishing fails once the output holds this many.</summary>
    public int Capacity { get; set; } = int.MaxValue;

    public long Acknowledged { get; private set; }

    public ValueTask<string> OpenAsync(CancellationToken cancellationToken) => new("the list");

    public IAsyncEnumerable<Message> ReadAsync(long after, CancellationToken cancellationToken) =>
        Input
            .Select((body, index) => new Message(index + 1, Encoding.UTF8.GetBytes(body)) { Id = $"m{index}" })
            .Where(message => message.Position > after)
            .ToAsyncEnumerable();

    public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        foreach (var outcome in outcomes)
        {
            if (Output.Count == Capacity)
            {
                throw new IOException("The output is full.");
            }

            var json = new ArrayBufferWriter<byte>();
            outcome.WriteDecision(json);
            var isNew = _ids.Add(outcome.Message.Id);
            (isNew ? Output : Repeats).Add(Encoding.UTF8.GetString(json.WrittenSpan));
        }

        return default;
    }

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken)
    {
        Acknowledged = message.Position;
        return default;
    }
}
