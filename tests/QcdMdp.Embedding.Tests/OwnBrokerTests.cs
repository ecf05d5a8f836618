using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;

// A worker that fails sets the exit code of the whole process.
[assembly: CollectionBehavior(CollectionBehavior.CollectionPerAssembly)]

namespace QcdMdp.Embedding.Tests;

/// <summary>The worker on a store and a broker that were written against the public API alone.</summary>
public sealed class OwnBrokerTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly ListBroker _broker = new();

    public void Dispose()
    {
        Environment.ExitCode = 0;
        _folder.Dispose();
    }

    [Theory]
    [MemberData(nameof(ReferenceTrace.Names), MemberType = typeof(ReferenceTrace))]
    public async Task Across_failures_and_restarts_it_gives_the_reference_decisions_once(string name)
    {
        var trace = ReferenceTrace.Named(name);
        var scenario = Scenario.Parse(trace.ScenarioJson);
        foreach (var lines in trace.JsonLines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Chunk(25))
        {
            _broker.Input.AddRange(lines);
            _broker.Capacity = _broker.Output.Count + (lines.Length / 2);
            Assert.Equal(1, await RunAsync(scenario));

            _broker.Capacity = int.MaxValue;
            Assert.Equal(0, await RunAsync(scenario));
        }

        trace.AssertMatches(ReferenceTrace.Decisions(string.Join('\n', _broker.Output)));
        Assert.Equal(_broker.Input.Count, _broker.Acknowledged);
        Assert.Subset(_broker.Output.ToHashSet(), _broker.Repeats.ToHashSet());
    }

    [Fact]
    public async Task After_a_crash_new_costs_do_not_change_what_was_already_decided()
    {
        var dearer = Scenarios.Paper with { Inventory = Scenarios.Paper.Inventory with { ShortageCost = 900 } };
        _broker.Input.Add("""{"key":"a","step":1,"state":0,"action":5,"nextState":3}""");
        _broker.Capacity = 0;
        await RunAsync(Scenarios.Paper);

        _broker.Input.Add("""{"key":"a","step":2,"state":3,"action":2,"nextState":3}""");
        _broker.Capacity = int.MaxValue;
        await RunAsync(dearer);

        // The best stock is 5 at the old costs, and 6 at the new.
        var decisions = ReferenceTrace.Decisions(string.Join('\n', _broker.Output));
        Assert.Equal([5, 6], decisions.Select(decision => decision.State + decision.Action));
    }

    /// <returns>The exit code.</returns>
    private async Task<int> RunAsync(Scenario scenario)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddQcdMdp(options => options.Source = "list");
        builder.Services.AddSingleton(scenario.Plan());
        builder.Services.AddSingleton<IStateStore>(new FolderStore(_folder.Root));
        builder.Services.AddKeyedSingleton<IObservationSource>("list", _broker);
        builder.Services.AddKeyedSingleton<IDecisionSink>("list", _broker);

        Environment.ExitCode = 0;
        await builder.Build().RunAsync();
        return Environment.ExitCode;
    }
}
