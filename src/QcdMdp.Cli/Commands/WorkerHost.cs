using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using QcdMdp.Nats;
using QcdMdp.RabbitMq;

namespace QcdMdp.Cli.Commands;

/// <summary>A host with the worker's settings and services, logging to standard error.</summary>
internal static class WorkerHost
{
    public static HostApplicationBuilder CreateBuilder(SettingFlags settings, ParseResult parsed)
    {
        var builder = Host.CreateEmptyApplicationBuilder(
            new() { ApplicationName = "qcdmdp", ContentRootPath = AppContext.BaseDirectory }
        );
        settings.Configure(builder.Configuration, parsed);
        AddLogging(builder);
        builder.Services.AddQcdMdp(builder.Configuration);
        builder.Services.AddQcdMdpNats(builder.Configuration);
        builder.Services.AddQcdMdpRabbitMq(builder.Configuration);
        builder.Services.AddQcdMdpCluster(builder.Configuration);
        return builder;
    }

    /// <summary>
    /// The broker that a tool is to use: the source if that is one, or else the one whose address is given.
    /// </summary>
    public static string BrokerIn(IConfiguration configuration)
    {
        var source = configuration["QcdMdp:Source"]?.Trim().ToLowerInvariant();
        if (source is NatsBroker.SourceName or RabbitMqBroker.SourceName)
        {
            return source;
        }

        return configuration["QcdMdp:RabbitMq:Url"] is null ? NatsBroker.SourceName : RabbitMqBroker.SourceName;
    }

    private static void AddLogging(HostApplicationBuilder builder)
    {
        builder.Logging.AddConfiguration(builder.Configuration.GetSection("Logging"));
        builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

        // The host would log a refusal at the start as a stack trace. It is reported as a message instead.
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.None);
        if (Console.IsErrorRedirected)
        {
            builder.Services.Configure<SimpleConsoleFormatterOptions>(format =>
                format.ColorBehavior = LoggerColorBehavior.Disabled
            );
        }
    }
}
