using System.Net;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting;
using QcdMdp.Nats;
using StackExchange.Redis;

namespace QcdMdp.Cluster;

/// <summary>The <c>QcdMdp:Cluster</c> section. Naming a Redis server is what makes a worker join a cluster.</summary>
internal sealed class ClusterSettings : IValidateOptions<QcdMdpOptions>
{
    /// <summary>Orleans's usual port between silos.</summary>
    private const int DefaultPort = 11111;

    private const int MillisecondsBetweenReconnections = 1000;

    private readonly SettingsReader _reader;

    public ClusterSettings(SettingsReader reader)
    {
        _reader = reader;
        Endpoint = new IPEndPoint(ReadAddress(), (int)(reader.Whole("Port", 1, IPEndPoint.MaxPort) ?? DefaultPort));
        var password = reader.Text("RedisPassword");
        if (reader.Text(nameof(Redis)) is not { } connectionString)
        {
            return;
        }

        IsEnabled = true;
        Redis = RedisConnectionString.Parse(connectionString);
        if (Redis is null)
        {
            reader.Refuse(
                nameof(Redis),
                "is not a Redis connection string (it is not shown, as it may hold a password). "
                    + "Use the form host:6379, and give the password as RedisPassword."
            );
            return;
        }

        Redis.Password = password ?? Redis.Password;
        Redis.AbortOnConnectFail = false;
        Redis.ReconnectRetryPolicy = new LinearRetry(MillisecondsBetweenReconnections);
        RedisAddress = RedisConnectionString.ServersToShow(connectionString);
    }

    public bool IsEnabled { get; }

    public ConfigurationOptions? Redis { get; }

    /// <summary>The Redis servers, with no secret.</summary>
    public string RedisAddress { get; } = "";

    /// <summary>Where the other workers reach this one.</summary>
    public IPEndPoint Endpoint { get; }

    /// <summary>For the tools, which do not check the worker's other settings.</summary>
    /// <exception cref="OptionsValidationException">The connection string is missing or wrong.</exception>
    public ConfigurationOptions RedisOrRefusal() =>
        Redis
        ?? throw SettingsReader.Refusal(
            _reader.Validate(name: null, new()).Failures?.First()
                ?? "QcdMdp:Cluster:Redis is missing. Name the Redis server."
        );

    public ValidateOptionsResult Validate(string? name, QcdMdpOptions options)
    {
        if (IsEnabled && !NatsBroker.SourceName.Equals(options.Source, StringComparison.OrdinalIgnoreCase))
        {
            _reader.Refuse(
                nameof(Redis),
                $"is set, but a cluster reads only from NATS, and the source is {MessageText.Quote(options.Source)}. "
                    + "Set Source to nats."
            );
        }

        if (IsEnabled && options.State is not null)
        {
            _reader.Refuse(nameof(Redis), "is set, and so is State. A cluster keeps its state in Redis: remove State.");
        }

        return _reader.Validate(name, options);
    }

    private IPAddress ReadAddress()
    {
        if (_reader.Text("Address") is not { } text)
        {
            return IPAddress.Loopback;
        }

        if (IPAddress.TryParse(text, out var address) && !address.Equals(IPAddress.Any))
        {
            return address;
        }

        _reader.Refuse(
            "Address",
            $"is {MessageText.Quote(text)}, but must be the IP address at which the other workers reach this one."
        );
        return IPAddress.Loopback;
    }
}
