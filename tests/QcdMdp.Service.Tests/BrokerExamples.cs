using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QcdMdp.Cluster;
using QcdMdp.Hosting.State;
using QcdMdp.Nats;

namespace QcdMdp.Service.Tests;

/// <summary>The examples in the doc comments of the brokers, the cluster and the state.</summary>
[Collection(typeof(Alone))]
public sealed class BrokerExamples : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_host_on_Nats_is_backed_up_and_becomes_a_cluster()
    {
        LongTests.SkipUnlessAsked();
        var load = new Load(2000);
        using var redis = new RedisServer();
        await redis.StartAsync();
        await using var server = await Broker.StartAsync();
        var statePath = _folder["state"];
        var backupPath = _folder["backup"];
        var stop = TestContext.Current.CancellationToken;

        using (var lone = LoneHost(server, statePath))
        {
            await DecideAsync(lone, server, load.Messages[..1000]);
            await BackUpAsync(statePath, backupPath, stop);
        }

        await server.RestartAsync("nats-cluster.conf");
        using var member = ClusterHost(server, redis.Address);
        await MoveAsync(member, backupPath, stop);
        await DecideAsync(member, server, load.Messages[1000..]);

        await load.AssertDecidedOnceAndInOrderAsync(server);
    }

    private static HostApplicationBuilder BuilderFor(Broker server)
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddInMemoryCollection();
        builder.Configuration["QcdMdp:Scenario"] = UsualScenario.Path;
        builder.Configuration["QcdMdp:Nats:Url"] = server.Url;
        return builder;
    }

    private static IHost LoneHost(Broker server, string statePath)
    {
        var builder = BuilderFor(server);
        builder.Configuration["QcdMdp:State"] = statePath;

        builder.Configuration["QcdMdp:Source"] = "nats";
        builder.Services.AddQcdMdp(builder.Configuration).AddQcdMdpNats(builder.Configuration);

        return builder.Build();
    }

    private static IHost ClusterHost(Broker server, string redisAddress)
    {
        var builder = BuilderFor(server);
        builder.Configuration["QcdMdp:Cluster:Port"] = $"{Ports.Next()}";

        builder.Configuration["QcdMdp:Source"] = "nats";
        builder.Configuration["QcdMdp:Cluster:Redis"] = redisAddress;
        builder.Services.AddQcdMdp(builder.Configuration);
        builder.Services.AddQcdMdpNats(builder.Configuration);
        builder.Services.AddQcdMdpCluster(builder.Configuration);

        return builder.Build();
    }

    private static async Task BackUpAsync(string statePath, string backupPath, CancellationToken stop)
    {
        var state = await new StateFolder(statePath).ReadAsync(onlyKey: null, stop);
        await new StateFolder(backupPath).WriteAsync(state, stop);
    }

    private static async Task MoveAsync(IHost host, string statePath, CancellationToken stop)
    {
        var broker = host.Services.GetRequiredService<NatsBroker>();
        var redis = host.Services.GetRequiredService<IStateArchive>();
        var state = await new StateFolder(statePath).ReadAsync(onlyKey: null, stop);
        await redis.WriteAsync(await ClusterMove.DivideAsync(state, broker, stop), stop);
    }

    private static async Task DecideAsync(IHost worker, Broker server, (string, string)[] messages)
    {
        var before = Math.Max(0, await server.CountAsync(Broker.Out));
        await worker.StartAsync();
        await server.SendAsync(messages);
        await server.HoldsAsync(Broker.Out, before + messages.Length);
        await worker.StopAsync();
    }
}
