using System.Runtime.CompilerServices;
using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QcdMdp.Hosting.Transport;

// A worker that fails sets the exit code of the whole process.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace QcdMdp.Hosting.Tests;

/// <summary>Another broker, as a user would add one: a source and a sink, and nothing else.</summary>
internal sealed class MemoryBroker(int count, Func<long, string> body) : IObservationSource, IDecisionSink
{
    public List<Outcome> Published { get; } = [];

    public IEnumerable<Decision?> Decisions => Published.Select(outcome => outcome.Decision);

    public long Taken { get; private set; }

    public long Acknowledged { get; private set; }

    /// <summary>Runs after each batch is published, and may stall or fail.</summary>
    public Func<Task> AfterPublish { get; set; } = () => Task.CompletedTask;

    public Func<long, TraceContext> TraceOf { get; init; } = _ => null;

    /// <summary>Round the keys in turn, each selling a few of twelve units.</summary>
    public static string Sale(long position, int keys)
    {
        var (round, key) = Math.DivRem(position - 1, keys);
        var sold = (int)(position * position % 7);
        return ReferenceTrace.Line(new Observation($"k{key}", round + 1, 0, 12, 12 - sold));
    }

    /// <param name="scenario">What the worker follows.</param>
    /// <param name="settings">Each as <c>Name=value</c>, in the worker's section.</param>
    public IHost Host(Scenario scenario, params string[] settings)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine(["QcdMdp:Source=memory", .. settings.Select(text => "QcdMdp:" + text)]);
        builder.Services.AddQcdMdp(builder.Configuration);
        builder.Services.AddSingleton(scenario.Plan());
        builder.Services.AddKeyedSingleton<IObservationSource>("memory", this);
        builder.Services.AddSingleton<IDecisionSink>(this);
        return builder.Build();
    }

    public ValueTask<string> OpenAsync(CancellationToken cancellationToken) => new("memory");

    public async IAsyncEnumerable<Message> ReadAsync(
        long after,
        [EnumeratorCancellation] CancellationToken cancellationToken
    )
    {
        await Task.Yield();
        Taken = after;
        while (Taken < count && !cancellationToken.IsCancellationRequested)
        {
            Taken++;
            yield return new Message(Taken, Encoding.UTF8.GetBytes(body(Taken))) { Trace = TraceOf(Taken) };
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
