using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NATS.Client.Core;
using QcdMdp.Conformance;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Service.Tests;

public class NatsConformanceTests
{
    public static TheoryData<string> Checks => [.. ConformanceCheck.All.Select(check => check.Name)];

    [Theory]
    [MemberData(nameof(Checks))]
    public async Task Nats_conforms(string name)
    {
        LongTests.SkipUnlessAsked();
        await using var server = await Broker.StartAsync();
        var broker = new Nats(server);

        await ConformanceCheck.Named(name).RunAsync(broker);

        Assert.True(await server.CountAsync(Broker.Out) > 0);
    }

    [Fact]
    public async Task The_suite_fails_a_sink_that_reorders_a_key()
    {
        await using var broker = await Broker.StartAsync();
        var swapping = new Nats(broker) { Wrap = sink => new SwappingSink(sink) };

        var failure = await Assert.ThrowsAsync<ConformanceException>(() =>
            ConformanceCheck.Named("a crash before the commit loses nothing").RunAsync(swapping)
        );

        Assert.Contains("was due", failure.Message);
    }

    private sealed class Nats(Broker broker) : IBrokerUnderTest
    {
        public Func<IDecisionSink, IDecisionSink> Wrap { get; init; }

        public string SourceName => "nats";

        public bool MayRepeat => false;

        public bool HasStandby => true;

        public void AddTo(IServiceCollection services)
        {
            services.AddQcdMdpNats(
                new ConfigurationBuilder().AddCommandLine([$"QcdMdp:Nats:Url={broker.Url}"]).Build()
            );
            if (Wrap is not null)
            {
                services.AddKeyedSingleton(SourceName, (provider, _) =>
                    Wrap(provider.GetRequiredService<QcdMdp.Nats.NatsTransport>())
                );
            }
        }

        public async Task SendAsync(IReadOnlyList<SentMessage> messages, CancellationToken cancellationToken)
        {
            foreach (var message in messages)
            {
                var headers = message.TraceParent is { } parent ? new NatsHeaders { ["traceparent"] = parent } : null;
                await broker.JetStream.PublishAsync(
                    $"qcdmdp.in.{message.Token}",
                    message.Body,
                    headers: headers,
                    cancellationToken: cancellationToken
                );
            }
        }

        public async Task<IReadOnlyList<PublishedMessage>> ReadDecisionsAsync(CancellationToken cancellationToken) =>
            (await broker.ReadAsync(Broker.Out)).ConvertAll(message => new PublishedMessage(
                message.Headers["Nats-Msg-Id"],
                message.Body,
                message.Headers["traceparent"]
            ));

        public Task InterruptAsync(CancellationToken cancellationToken)
        {
            broker.Kill();
            return broker.ResumeAsync();
        }
    }

    /// <summary>Gives each outcome of a batch the decision from the batch's other end.</summary>
    private sealed class SwappingSink(IDecisionSink inner) : IDecisionSink
    {
        public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken) =>
            inner.PublishAsync(
                [.. outcomes.Select((outcome, index) => outcome with { Decision = outcomes[^(index + 1)].Decision })],
                cancellationToken
            );
    }
}
