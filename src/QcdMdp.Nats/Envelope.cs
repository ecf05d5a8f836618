namespace QcdMdp.Nats;

/// <summary>What the sink and the acknowledgement need to know of an observation's message.</summary>
/// <param name="Epoch">The input stream's <see cref="Nats.Epoch"/>.</param>
/// <param name="Subject">Where the message came in.</param>
/// <param name="ReplyTo">Where it is acknowledged.</param>
internal sealed record Envelope(string Epoch, string Subject, string ReplyTo);
