using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Hosting.Tests;

/// <summary>Another broker, as a user would add one: a source and a sink, and nothing else.</summary>
internal sealed class MemoryBroker(int count, Func<long, string> body) : IObservationSource, IDecisionSink
{
    public List<Outcome> Published { get; } = [];

    public long Taken { get; private set; }

    public long Acknowledged { get; private set; }

    /// <summary>Runs after each batch is published, and may stall or fail.</summary>
    public Func<Task> AfterPublish { get; set; } = () => Task.CompletedTask;

    /// <summary>Round the keys in turn, each selling a few of twelve units.</summary>
    public static string Sale(long position, int keys) =>
        $$"""{"key":"k{{(position - 1) % keys}}","step":{{((position - 1) / keys) + 1}},"state":0,"action":12,"nextState":{{12 - (position * position % 7)}}}""";

    public IHost Host(Scenario scenario, params string[] settings)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine([
            .. settings.Prepend("Source=memory").Select(setting => "QcdMdp:" + setting),
        ]);
        builder
            .Services.AddQcdMdp(builder.Configuration)
            .AddSingleton(scenario.Plan())
            .AddKeyedSingleton<IObservationSource>("memory", this)
            .AddSingleton<IDecisionSink>(this);
        return builder.Build();
    }

    public ValueTask<string> OpenAsync(CancellationToken cancellationToken) => new("memory");

    public async IAsyncEnumerable<Message> ReadAsync(
        long after,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        await Task.Yield();
        for (Taken = after; Taken < count && !cancellationToken.IsCancellationRequested; )
        {
            yield return new Message(++Taken, Encoding.UTF8.GetBytes(body(Taken)));
        }
    }

    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        Published.AddRange(outcomes);
        await AfterPublish();
    }

    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken)
    {
        Acknowledged = message.Position;
        return default;
    }
}
