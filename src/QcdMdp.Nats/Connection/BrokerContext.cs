using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Monitoring;

namespace QcdMdp.Nats.Connection;

/// <summary>What all of a process's connections to the broker share.</summary>
internal sealed record BrokerContext(NatsSettings Settings, WorkerHealth Health, ILogger Logger)
{
    public Connector Connector { get; } = new(Settings.Options);

    public NatsNames Names => Settings.Names;
}
