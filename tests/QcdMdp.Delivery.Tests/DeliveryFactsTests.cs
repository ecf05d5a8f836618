using NATS.Client.Core;
using NATS.Client.JetStream;
using QcdMdp.Nats.Input;

namespace QcdMdp.Delivery.Tests;

public class DeliveryFactsTests
{
    [Theory]
    [InlineData("$JS.ACK.IN.reader.2.345.67.1798149600123456700.89")]
    [InlineData("$JS.ACK._.ACCOUNTHASH.IN.reader.2.345.67.1798149600123456700.89.random")]
    [InlineData("$JS.ACK.hub.ACCOUNTHASH.IN.reader.2.345.67.1798149600123456700.89")]
    public async Task Both_forms_of_the_subject_are_read_as_the_client_reads_them(string replyTo)
    {
        await using var unopened = new NatsConnection();
        var message = new NatsMsg<byte[]>("a", replyTo, 0, null, null, unopened);
        var expected = new NatsJSMsg<byte[]>(message, new NatsJSContext(unopened)).Metadata.Value;

        var facts = DeliveryFacts.Read(replyTo).Value;

        Assert.Equal((2, 345, 67, 89), (facts.TimesDelivered, facts.Position, facts.Number, facts.Pending));
        Assert.Equal((345UL, 67UL), (expected.Sequence.Stream, expected.Sequence.Consumer));
        Assert.Equal(expected.Timestamp, facts.Stored);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("_INBOX.abc")]
    [InlineData("$JS.ACK.IN.reader.2.345.67.1798149600123456700")]
    [InlineData("$JS.ACK.IN.reader.2.345.67.1798149600123456700.89.1")]
    [InlineData("$JS.ACK.IN.reader.2.-345.67.1798149600123456700.89")]
    [InlineData("$JS.ACK.IN.reader.2.99999999999999999999.67.1798149600123456700.89")]
    public void Any_other_subject_has_no_facts(string replyTo) => Assert.Null(DeliveryFacts.Read(replyTo));
}
