using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Logging.Console;

namespace QcdMdp.Cli.Commands;

/// <summary>Tells systemd when the worker is ready, and when it stops.</summary>
/// <remarks>
/// The framework knows systemd by its parent's name in /proc, which the unit hides. The variables that systemd sets
/// are there whatever is hidden.
/// </remarks>
internal static class ServiceManager
{
    public static bool IsListening =>
        SystemdHelpers.IsSystemdService() || (OperatingSystem.IsLinux() && IsSet("NOTIFY_SOCKET"));

    public static void AddTo(HostApplicationBuilder builder)
    {
        if (!IsListening)
        {
            return;
        }

        builder
            .Services.AddSingleton<ISystemdNotifier, SystemdNotifier>()
            .AddSingleton<IHostLifetime, SystemdLifetime>();
        if (SystemdHelpers.IsSystemdService() || IsSet("JOURNAL_STREAM"))
        {
            // The journal takes each line's level from its prefix, and has the time itself.
            var chosen = builder.Configuration["Logging:Console:FormatterName"];
            var formatter = chosen == ConsoleFormatterNames.Json ? chosen : ConsoleFormatterNames.Systemd;
            builder.Services.Configure<ConsoleLoggerOptions>(console => console.FormatterName = formatter);
        }
    }

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
