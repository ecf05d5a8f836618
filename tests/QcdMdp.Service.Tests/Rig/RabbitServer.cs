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

    /// <summary>
    /// Runs rabbitmqctl on it. Debian's command is a wrapper that changes user, so the script behind it is run.
    /// </summary>
    public Task ControlAsync(params string[] arguments)
    {
        var command = Tool("rabbitmqctl");
        return new Running(
            command.Contains("/sbin/") ? "/usr/lib/rabbitmq/bin/rabbitmqctl" : command,
            [
                "--node",
                "qcdmdp@localhost",
                "--erlang-cookie",
                File.ReadAllText(_folder["rabbitmq-data/.erlang.cookie"]),
                .. arguments,
            ],
            _folder.Root,
            ("HOME", _folder["rabbitmq-data"]),
            ("ERL_EPMD_ADDRESS", "127.0.0.1"),
            ("ERL_EPMD_PORT", $"{_ports[2]}"),
            ("ERL_FLAGS", "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1}")
        ).EndsAsync(0);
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
