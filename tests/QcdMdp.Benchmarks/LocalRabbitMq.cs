using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace QcdMdp.Benchmarks;

/// <summary>A fresh RabbitMQ on loopback, on the shipped configuration.</summary>
internal sealed class LocalRabbitMq : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("qcdmdp-benchmark-");
    private readonly Process _server;

    public LocalRabbitMq()
    {
        var script = Path.Combine(AppContext.BaseDirectory, "config", "service", "rabbitmq-trial");
        var port = FreePort();
        var start = new ProcessStartInfo("sh", [script, port, FreePort(), FreePort()])
        {
            WorkingDirectory = _folder.FullName,
            RedirectStandardOutput = true,
        };
        _server = Process.Start(start);
        while (!_server.StandardOutput.ReadLine().Contains("completed with")) { }

        Url = $"amqp://127.0.0.1:{port}";
    }

    public string Url { get; }

    public string NewFolder(string name) => _folder.CreateSubdirectory(name).FullName;

    public void Dispose()
    {
        _server.Kill(entireProcessTree: true);
        _server.WaitForExit();
        _folder.Delete(recursive: true);
    }

    private static string FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{((IPEndPoint)listener.LocalEndpoint).Port}";
    }
}
