using System.Buffers;
using QcdMdp.Hosting.Transport;
using QcdMdp.Streaming;
using QcdMdp.Streaming.Json;

namespace QcdMdp.Hosting.Processing;

/// <summary>An observation on its way to the controllers, or a message that is none, or the end of a batch.</summary>
/// <param name="Message">The message that it came in, or that closed its period.</param>
/// <param name="Observation">It has no key unless it is one, so the others get no decision.</param>
/// <param name="Problem">Why the message cannot be used.</param>
internal readonly record struct Work(Message Message, Observation Observation, string? Problem)
{
    /// <summary>The <see cref="Outcome.Number"/>, where that is not the message's position.</summary>
    public long Number { get; init; }

    /// <summary>The mark after a batch. Its message is the last that the batch has used.</summary>
    public static Work EndAt(Message last) => new(last, Observation: default, Problem: null);

    public Outcome ToOutcome(Decision? decision, Notice? notice)
    {
        if (decision is not null)
        {
            return new Outcome(Message, decision, Rejection: null) { Number = Number };
        }

        // A period has no message of its own, so its dead letter holds the observation.
        var isPeriod = Number > 0 && Problem is null;
        var message = isPeriod ? Message with { Body = ToJson(Observation) } : Message;
        return new Outcome(message, Decision: null, Problem ?? notice!.ToString()) { Number = Number };
    }

    private static ReadOnlyMemory<byte> ToJson(in Observation observation)
    {
        var json = new ArrayBufferWriter<byte>();
        MessageWriter.Write(json, in observation);
        return json.WrittenMemory;
    }
}
