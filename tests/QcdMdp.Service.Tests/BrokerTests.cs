using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace QcdMdp.Service.Tests;

public sealed class BrokerTests : IDisposable
{
    private const string Secret = "correct-horse-7";

    private readonly HttpClient _http = new(new HttpClientHandler { UseProxy = false });
    private readonly int _port = FreePort();

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task Poison_is_dead_lettered_with_its_reason_and_any_key_is_just_a_key()
    {
        await using var broker = await Broker.StartAsync();
        using var worker = Qcdmdp("run", "--source", "nats", "--nats-url", broker.Url);
        string[] poison = ["not json é", "", new('x', 1_048_000)];
        string[] keys = ["a.b", "a b", "*", ">", "é"];

        await broker.SendAsync([
            .. poison.Select(body => ("bad", body)),
            .. keys.Select(key => ("any.token", $$"""{"key":"{{key}}","step":0,"state":0}""")),
        ]);

        await broker.HoldsAsync(Broker.Out, keys.Length);
        var decisions = await broker.ReadAsync(Broker.Out);
        var dead = await broker.ReadAsync(Broker.Dead);
        Assert.Equal(
            keys.Select(key => ("qcdmdp.out.any.token", key)),
            decisions.Select(message => (message.Subject, ReferenceTrace.Decisions(message.Body)[0].Key))
        );
        Assert.Equal(poison[..2], dead[..2].Select(message => message.Body));
        Assert.Contains("not valid JSON", dead[0].Headers["Qcdmdp-Reason"].ToString());
        Assert.Equal(
            ("qcdmdp.dead.bad", "1048000"),
            (dead[2].Subject, dead[2].Headers["Qcdmdp-Truncated-From"].ToString())
        );
    }

    [Fact]
    public async Task A_wrong_password_is_a_clear_error_and_no_secret_is_shown()
    {
        await using var broker = await Broker.StartAsync("nats.conf", "--user", "shop", "--pass", Secret);

        var refused = await QcdmdpAsync(
            2,
            "run",
            "--source",
            "nats",
            "--nats-url",
            broker.Url.Replace("//", $"//shop:{Secret}-not@")
        );
        using var worker = new Running(
            "dotnet",
            [Program, "run", "--source", "nats", "--nats-url", broker.Url, "--http", $"{_port}"],
            null,
            ("QcdMdp__Nats__User", "shop"),
            ("QcdMdp__Nats__Password", Secret)
        );
        await ReadinessAsync(worker, HttpStatusCode.OK);
        broker.Kill();
        await ReadinessAsync(worker, HttpStatusCode.ServiceUnavailable);

        Assert.Contains("refused the credentials", refused.Error);
        Assert.DoesNotContain(
            Secret,
            refused.Error
                + worker.Error
                + await _http.GetStringAsync($"http://127.0.0.1:{_port}/status")
                + await _http.GetStringAsync($"http://127.0.0.1:{_port}/metrics")
        );
    }

    [Fact]
    public async Task Readiness_follows_the_broker_while_liveness_stays()
    {
        await using var broker = await Broker.StartAsync();
        broker.Kill();
        using var worker = Qcdmdp("run", "--source", "nats", "--nats-url", broker.Url, "--http", $"{_port}");

        await worker.SaysAsync("is unavailable");
        await ReadinessAsync(worker, HttpStatusCode.ServiceUnavailable);
        Assert.Equal("live", await _http.GetStringAsync($"http://127.0.0.1:{_port}/health/live"));
        await broker.ResumeAsync();
        await ReadinessAsync(worker, HttpStatusCode.OK);
        broker.Kill();
        await ReadinessAsync(worker, HttpStatusCode.ServiceUnavailable);
        worker.Signal("TERM");
        await worker.EndsAsync(0);
    }

    [Fact]
    public async Task Tls_works_with_the_brokers_authority_and_is_refused_without_it()
    {
        using var folder = new TempFolder();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=broker", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        using var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1)
        );
        await using var broker = await Broker.StartAsync(
            "nats.conf",
            "--tls",
            "--tlscert",
            folder.Write("cert.pem", certificate.ExportCertificatePem()),
            "--tlskey",
            folder.Write("key.pem", key.ExportPkcs8PrivateKeyPem())
        );
        string[] arguments =
        [
            "run",
            "--source",
            "nats",
            "--nats-url",
            broker.Url.Replace("nats:", "tls:"),
            "--http",
            $"{_port}",
        ];

        Assert.Contains("TLS with the broker", (await QcdmdpAsync(2, arguments)).Error);
        using var worker = new Running(
            "dotnet",
            [Program, .. arguments],
            null,
            ("QcdMdp__Nats__CaFile", folder["cert.pem"])
        );
        await ReadinessAsync(worker, HttpStatusCode.OK);
    }

    [Fact]
    public async Task The_plant_over_the_broker_gets_the_decisions_it_gets_in_process_each_time_it_is_run()
    {
        await using var broker = await Broker.StartAsync();
        using var worker = Qcdmdp("run", "--source", "nats", "--nats-url", broker.Url);
        string[] plants = ["--items", "3", "--steps", "50", "--change-at", "20", "--nats-url", broker.Url];

        var expected = (await QcdmdpAsync(0, ["run", .. plants])).Output;

        Assert.Equal(expected, (await QcdmdpAsync(0, ["plant", .. plants])).Output);
        Assert.Equal(expected, (await QcdmdpAsync(0, ["plant", .. plants])).Output);
    }

    private async Task ReadinessAsync(Running worker, HttpStatusCode status)
    {
        await worker.SaysAsync("status page");
        await Eventually.Holds(async () =>
            (await _http.GetAsync($"http://127.0.0.1:{_port}/health/ready")).StatusCode == status
        );
    }
}
