namespace QcdMdp.Service.Tests.Rig;

/// <summary>
/// A real RabbitMQ on loopback, on the shipped configuration. It keeps its ports and data through a restart.
/// </summary>
public sealed class RabbitServer : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly int[] _ports = [Ports.Next(), Ports.Next(), Ports.Next()];
    private readonly int _tlsPort = Ports.Next();
    private readonly string _tlsSettings;
    private Running _process;

    public RabbitServer()
    {
        (Certificate, var key) = TestCertificate.WriteTo(_folder);
        _tlsSettings = _folder.Write(
            "tls.conf",
            $"listeners.ssl.default = 127.0.0.1:{_tlsPort}\nssl_options.certfile = "
                + $"{Certificate}\nssl_options.keyfile = {key}\n"
        );
    }

    public string Url => $"amqp://127.0.0.1:{_ports[0]}";

    public string TlsUrl => $"amqps://127.0.0.1:{_tlsPort}";

    public string Certificate { get; }

    /// <summary>Starts it, unless it is running.</summary>
    public async Task StartAsync()
    {
        if (_process is { HasExited: false })
        {
            return;
        }

        Tool("rabbitmq-server");
        string[] arguments =
        [
            Repository.File("config/service/rabbitmq-trial"),
            .. _ports.Select(port => $"{port}"),
            _tlsSettings,
        ];
        _process = new Running(Tool("sh"), arguments, _folder.Root);
        await Eventually.Holds(() => _process.Output.Contains("completed with") || _process.HasExited);
        Assert.False(_process.HasExited, _process.Output + _process.Error);
    }

    /// <summary>Ends it with no warning, and starts it again.</summary>
    public Task KillAndStartAsync()
    {
        _process.Kill();
        return StartAsync();
    }

    public void Dispose()
    {
        _process?.Kill();
        _folder.Dispose();
    }
}
