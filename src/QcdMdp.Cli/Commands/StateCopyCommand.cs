using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using QcdMdp.Cli.Terminal;
using QcdMdp.Cluster;
using QcdMdp.Hosting.State;
using QcdMdp.Nats;
using QcdMdp.Streaming;

namespace QcdMdp.Cli.Commands;

/// <summary>Moves state between a lone worker's folder and a cluster's Redis.</summary>
internal sealed class StateCopyCommand : StateTool
{
    private const string RedisWord = "redis";

    private readonly Argument<string> _from = new("FROM") { Description = "A folder, or the word redis" };
    private readonly Argument<string> _to = new("TO")
    {
        Description = "A new folder, or the word redis for an empty database",
    };

    public StateCopyCommand()
        : base(
            "copy",
            "Copies state between a folder and Redis, to move from one worker to a cluster or back.",
            "state redis --redis 127.0.0.1:6379"
        )
    {
        Arguments.Add(_from);
        Arguments.Add(_to);
        Settings.AddNats();
    }

    protected override async Task RunAsync(ParseResult parsed, Places places, CancellationToken cancellationToken)
    {
        var from = Archive(parsed.GetRequiredValue(_from), places);
        var to = Archive(parsed.GetRequiredValue(_to), places);
        var state = await from.ReadAsync(onlyKey: null, cancellationToken);
        var keys = state.Keys().Count;
        if (from is StateFolder { IsInUse: true })
        {
            throw new StateException(
                $"{from.Place} is in use by a worker, which would go on beside its successor. Stop it first."
            );
        }

        if (to is StateFolder && state.IsOfCluster)
        {
            state = ClusterMove.Gather(state);
        }
        else if (to is not StateFolder && !state.IsOfCluster)
        {
            state = await ClusterMove.DivideAsync(
                state,
                places.Host.Services.GetRequiredService<NatsBroker>(),
                cancellationToken
            );
        }

        await to.WriteAsync(state, cancellationToken);
        Console.Out.WriteLine($"Copied {Screen.Counted(keys, "key")} to {to.Place}.");
    }

    private static IStateArchive Archive(string word, Places places) =>
        word == RedisWord
            ? places.Redis
                ?? throw new UsageException("Name the Redis server with --redis, or give the cluster's --settings.")
            : new StateFolder(word);
}
