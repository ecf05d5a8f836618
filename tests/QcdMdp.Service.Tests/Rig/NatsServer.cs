namespace QcdMdp.Service.Tests.Rig;

/// <summary>One real nats-server on loopback, which keeps its port and its data when it is started again.</summary>
internal sealed class NatsServer(string configuration, params string[] moreArguments) : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int _port = Ports.Next();

    public string Url => $"nats://127.0.0.1:{_port}";

    public string Configuration { get; set; } = configuration;

    public Running Process { get; private set; }

    public Task StartAsync()
    {
        string[] arguments = ["-c", Path.Combine(Repository.File("config/service"), Configuration), "-p", $"{_port}"];
        Process = new Running(Tool("nats-server"), [.. arguments, .. moreArguments], _folder.Root);
        return Process.SaysAsync("Server is ready");
    }

    public void Dispose()
    {
        Process?.Dispose();
        _folder.Dispose();
    }
}
