using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Hosting.WindowsServices;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;
using QcdMdp.Cli.Terminal;
using QcdMdp.Hosting;
using QcdMdp.Hosting.Settings;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Cli.Commands;

/// <summary>The worker, in a terminal, a pipe, systemd or a Windows service.</summary>
internal static class RunCommand
{
    public static Command Create()
    {
        var command = new CommandWithExample(
            "run",
            "Runs the worker. Decisions are JSON Lines when output is redirected.",
            "--steps 120 --change-at 60"
        );
        var flags = new SettingFlags(command);
        flags.Add("--source", "Source", "simulated|stdin|nats", "Where observations come from");
        flags.Add("--state", "State", "DIR", "A folder in which every key's state survives a crash");
        flags.Add(
            "--http",
            "Http",
            "PORT",
            "Serves the status page, metrics and health on this loopback port, or on ADDRESS:PORT"
        );
        flags.Add(
            "--redis",
            "Cluster:Redis",
            "HOST:PORT",
            "Joins the cluster whose membership and state are in this Redis"
        );
        flags.Add(
            "--cluster-port",
            "Cluster:Port",
            "PORT",
            "The port on which other workers reach this one (default 11111)"
        );
        command.SetAction((parsed, _) => RunAsync(parsed, flags));
        return command;
    }

    /// <summary>A host with the worker's settings and services, logging to standard error.</summary>
    public static HostApplicationBuilder Builder(ParseResult parsed, SettingFlags flags)
    {
        var builder = Host.CreateEmptyApplicationBuilder(
            new() { ApplicationName = "qcdmdp", ContentRootPath = AppContext.BaseDirectory }
        );
        flags.Configure(builder.Configuration, parsed);
        builder
            .Logging.AddConfiguration(builder.Configuration.GetSection("Logging"))
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);

        // The host would log a refusal at the start as a stack trace. It is reported as a message instead.
        builder.Logging.AddFilter("Microsoft.Extensions.Hosting.Internal.Host", LogLevel.None);
        builder.Services.Configure<SimpleConsoleFormatterOptions>(format =>
            format.ColorBehavior = Console.IsErrorRedirected ? LoggerColorBehavior.Disabled : format.ColorBehavior
        );
        builder
            .Services.AddQcdMdp(builder.Configuration)
            .AddQcdMdpNats(builder.Configuration)
            .AddQcdMdpCluster(builder.Configuration);
        return builder;
    }

    private static async Task<int> RunAsync(ParseResult parsed, SettingFlags flags)
    {
        var builder = Builder(parsed, flags);
        builder.Services.AddSystemd().AddWindowsService(service => service.ServiceName = "qcdmdp");
        var watched =
            !Console.IsOutputRedirected
            && new WorkerSettings(builder.Configuration).Source == WorkerSettings.Simulated
            && !SystemdHelpers.IsSystemdService()
            && !WindowsServiceHelpers.IsWindowsService();
        if (watched)
        {
            builder.Logging.AddFilter("QcdMdp", LogLevel.Warning);
            builder.Services.AddSingleton<IDecisionSink>(new JsonLinesSink(Stream.Null)).AddHostedService<WatchedRun>();
        }

        using var host = builder.Build();
        var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        lifetime.ApplicationStopping.Register(() => TellServiceManager(host));
        try
        {
            await host.StartAsync();
            await host.WaitForShutdownAsync();
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            // Stopped while still planning.
        }
        catch (Exception e) when (WindowsServiceHelpers.IsWindowsService())
        {
            // A service has no standard error, so the Event Log must have the reason.
            (Environment.ExitCode, var reason) = Failure.Explain(e);
            host.Services.GetRequiredService<ILogger<Worker>>().Failed(reason, null);
            await host.StopAsync();
        }
        catch (Exception e)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(flags.Reworded(e, parsed));
        }

        return Environment.ExitCode;
    }

    // Windows restarts a service only if the service's own exit code is not 0.
    private static void TellServiceManager(IHost host)
    {
        if (
            OperatingSystem.IsWindows()
            && host.Services.GetRequiredService<IHostLifetime>() is WindowsServiceLifetime service
        )
        {
            service.ExitCode = Environment.ExitCode;
        }
    }
}
