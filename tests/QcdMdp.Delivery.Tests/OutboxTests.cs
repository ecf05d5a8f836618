using System.Text;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;
using static QcdMdp.Delivery.Tests.Outcomes;

namespace QcdMdp.Delivery.Tests;

public class OutboxTests
{
    [Fact]
    public void A_decision_and_a_dead_letter_come_back_as_they_were_stored()
    {
        var trace = TraceContext.From("00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01", "shop=7");
        var decided = Decided(MessageAt(4) with { Trace = trace }, id: "till-9") with { Number = 70 };
        var rejected = Rejected(MessageAt(5) with { Body = "{oops"u8.ToArray() }, "not JSON") with { Number = 71 };
        var bytes = new Outbox().Encode("nats", [decided, rejected]);

        var (source, outcomes) = Decode(bytes, OutboxLayout.Traced);

        Assert.Equal("nats", source);
        Assert.Equal([Parts(decided), Parts(rejected)], outcomes.Select(Parts));
    }

    [Theory]
    [InlineData(false, 5)]
    [InlineData(true, 71)]
    public void An_outbox_from_before_traces_or_numbers_is_read(bool hasNumbers, long number)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        void WriteText(string text)
        {
            writer.Write(text.Length);
            writer.Write(text.AsSpan());
        }

        WriteText("nats");
        writer.Write(5L);
        if (hasNumbers)
        {
            writer.Write(71L);
        }

        Array.ForEach(["e-5", "qcdmdp.in.a", "not JSON", "{oops"], WriteText);

        var (_, outcomes) = Decode(bytes.ToArray(), hasNumbers ? OutboxLayout.Numbered : OutboxLayout.ByPosition);

        var expected = Rejected(MessageAt(5) with { Body = "{oops"u8.ToArray() }, "not JSON") with { Number = number };
        Assert.Equal(Parts(expected), Parts(Assert.Single(outcomes)));
    }

    private static (string Source, List<Outcome> Outcomes) Decode(byte[] bytes, OutboxLayout layout) =>
        Outbox.Decode(Checkpoint.Start with { Outbox = bytes, OutboxLayout = layout });

    private static object Parts(Outcome outcome) =>
        new
        {
            outcome.Number,
            outcome.Decision,
            outcome.Rejection,
            Message = outcome.Message with
            {
                Body = default,
            },
            Body = Encoding.UTF8.GetString(outcome.Message.Body.Span),
        };
}
