using System.Net;
using Microsoft.Extensions.Configuration;
using QcdMdp.Hosting.Settings;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>The <c>QcdMdp:Cluster</c> section. Naming a Redis server is what makes a worker join a cluster.</summary>
internal sealed class ClusterSettings
{
    public ClusterSettings(IConfiguration configuration)
    {
        var read = Reader = new SettingsReader(configuration, "Cluster");
        var address = read.Text("Address") ?? "127.0.0.1";
        if (!IPAddress.TryParse(address, out var parsed) || parsed.Equals(IPAddress.Any))
        {
            read.Refuse(
                "Address",
                $"is {MessageText.Quote(address)}, but must be the IP address at which the other workers reach this one."
            );
        }
        Endpoint = new IPEndPoint(parsed ?? IPAddress.Loopback, (int)(read.Whole("Port", 1, 65535) ?? 11111));
        if (read.Text(nameof(Redis)) is not { } redis)
        {
            return;
        }

        try
        {
            // The client would take a URL, password and all, for a host name, which is logged.
            Redis = redis.Split(',').Any(part => part.Split('=')[0].AsSpan().ContainsAny('@', '/'))
                ? throw new ArgumentException("A URL.")
                : ConfigurationOptions.Parse(redis);
            Redis.AbortOnConnectFail = false;
            Redis.ReconnectRetryPolicy = new LinearRetry(1000);
        }
        catch (ArgumentException)
        {
            read.Refuse(
                nameof(Redis),
                "is not a Redis connection string (it is not shown, as it may hold a password). Use the form host:6379,password=secret."
            );
        }

        var worker = new WorkerSettings(configuration);
        if (worker.Source != "nats")
        {
            read.Refuse(
                nameof(Redis),
                $"is set, but a cluster reads only from NATS, and the source is {MessageText.Quote(worker.Source)}. Set Source to nats."
            );
        }
        if (worker.State is not null)
        {
            read.Refuse(nameof(Redis), "is set, and so is State. A cluster keeps its state in Redis: remove State.");
        }
    }

    public SettingsReader Reader { get; }

    public ConfigurationOptions? Redis { get; }

    public IPEndPoint Endpoint { get; }

    /// <summary>The Redis servers, with no secret.</summary>
    public string RedisAddress =>
        string.Join(',', Redis!.EndPoints.Select(server => EndPointCollection.ToString(server)));
}
