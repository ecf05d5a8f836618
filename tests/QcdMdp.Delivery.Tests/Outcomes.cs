using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Delivery;

namespace QcdMdp.Delivery.Tests;

/// <summary>Outcomes for tests that need no controller.</summary>
internal static class Outcomes
{
    public static Message MessageAt(long position, string epoch = "e", string subject = "qcdmdp.in.a") =>
        new(position, Body: default) { Id = MessageId.Of(epoch, position), Address = subject };

    public static Outcome Decided(Message message, string id = null)
    {
        var decision = new Decision
        {
            Key = "a",
            Id = id,
            Step = message.Position,
            Regime = "normal",
        };
        return new Outcome(message, decision, Rejection: null);
    }

    public static Outcome Rejected(Message message, string reason = "junk") => new(message, Decision: null, reason);

    public static Outcome[] DecidedAt(params long[] positions) =>
        [.. positions.Select(position => Decided(MessageAt(position)))];
}
