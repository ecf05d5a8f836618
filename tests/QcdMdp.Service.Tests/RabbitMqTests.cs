using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using QcdMdp.Conformance;

namespace QcdMdp.Service.Tests;

/// <summary>The tests share one server, each under a prefix of its own.</summary>
public sealed class RabbitMqTests(RabbitServer server) : IClassFixture<RabbitServer>, IAsyncLifetime
{
    private readonly TempFolder _folder = new();
    private readonly StatusPage _page = new();
    private readonly RabbitDeployment _rabbit = new(server);

    public static TheoryData<string> Checks => NatsConformanceTests.Checks;

    public ValueTask InitializeAsync()
    {
        LongTests.SkipUnlessAsked();
        return new(server.StartAsync());
    }

    public ValueTask DisposeAsync()
    {
        _folder.Dispose();
        _page.Dispose();
        return _rabbit.DisposeAsync();
    }

    [Theory]
    [MemberData(nameof(Checks))]
    public async Task RabbitMq_conforms(string name) =>
        Assert.Null(await Record.ExceptionAsync(() => ConformanceCheck.Named(name).RunAsync(_rabbit)));

    [Fact]
    public async Task A_host_of_your_own_decides()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Configuration.AddCommandLine([
            $"QcdMdp:Scenario={UsualScenario.Path}",
            $"QcdMdp:RabbitMq:Url={server.Url}",
            $"QcdMdp:RabbitMq:Prefix={_rabbit.Prefix}",
        ]);
        builder.Configuration["QcdMdp:Source"] = "rabbitmq";
        builder.Services.AddQcdMdp(builder.Configuration).AddQcdMdpRabbitMq(builder.Configuration);
        using var host = builder.Build();
        var load = new Load(10);

        // This makes the queues.
        await QcdmdpAsync(0, ["redrive", .. _rabbit.Arguments]);
        await _rabbit.SendAsync(load.Messages);
        await host.StartAsync();

        await RabbitMqCrashTests.AssertPromiseKeptAsync(_rabbit, load);
        await host.StopAsync();
    }

    [Fact]
    public async Task A_wrong_password_is_a_clear_error_and_is_never_shown()
    {
        foreach (var password in new[] { "correct-horse", "correct,horse", "12/correct-horse" })
        {
            var url = server.Url.Replace("//", $"//guest:{password}@");

            var refused = await QcdmdpAsync(2, "run", "--source", "rabbitmq", "--rabbitmq-url", url);

            Assert.Matches("refused the credentials|is not an AMQP address", refused.Error);
            Assert.DoesNotMatch("correct|horse", refused.Error);
        }
    }

    [Fact]
    public async Task Tls_works_with_the_brokers_authority_and_is_refused_without_it()
    {
        string[] arguments = ["run", "--source", "rabbitmq", "--rabbitmq-url", server.TlsUrl, .. _page.Arguments];

        Assert.Contains("TLS with the broker", (await QcdmdpAsync(2, arguments)).Error);
        using var worker = new Running(
            "dotnet",
            [Program, .. arguments],
            null,
            ("QcdMdp__RabbitMq__CaFile", server.Certificate)
        );
        await _page.ReadyAsync(worker);
    }

    [Fact]
    public async Task A_worker_with_no_state_warns_that_a_restart_forgets()
    {
        using var worker = Qcdmdp(["run", .. _rabbit.Arguments]);

        await worker.SaysAsync("Started on the rabbitmq source");
        await worker.SaysAsync("A restart will forget all that was learned.");
    }

    [Fact]
    public async Task The_plant_gets_the_decisions_it_gets_in_process_while_a_second_worker_stands_by()
    {
        string[] plants = ["--items", "3", "--steps", "30", "--change-at", "10"];
        using var worker = await StartWorkerAsync();
        var expected = (await QcdmdpAsync(0, ["run", .. plants])).Output;
        using var standby = Qcdmdp(["run", .. _rabbit.Arguments]);
        await standby.SaysAsync("waits as a standby");

        var plant = await QcdmdpAsync(0, ["plant", .. plants, .. _rabbit.Arguments]);

        Assert.Equal(expected, plant.Output);
    }

    [Fact]
    public async Task A_full_output_holds_the_worker_back_and_reorders_nothing()
    {
        var load = new Load(6000);
        await using var channel = await _rabbit.OpenChannelAsync();
        var limited = new Dictionary<string, object>
        {
            ["x-queue-type"] = "quorum",
            ["x-max-length"] = 1500,
            ["x-overflow"] = "reject-publish",
        };
        await channel.QueueDeclareAsync(
            $"{_rabbit.Prefix}.out",
            durable: true,
            exclusive: false,
            autoDelete: false,
            limited
        );
        using var worker = await StartWorkerAsync();

        await _rabbit.SendAsync(load.Messages);

        await worker.SaysAsync("its queue is full");
        await _page.NotReadyAsync(worker);
        await RabbitMqCrashTests.AssertPromiseKeptAsync(_rabbit, load);
    }

    [Fact]
    public async Task Redrive_lists_by_reason_and_sends_again()
    {
        using var worker = await StartWorkerAsync();
        await _rabbit.SendAsync([
            ("a", "junk"),
            ("b", """{"key":"b","step":1,"state":25}"""),
            ("c", """{"key":"c","step":1,"state":26}"""),
        ]);
        await worker.SaysAsync("Rejected message 3");

        var kinds = JsonNode
            .Parse((await QcdmdpAsync(0, ["redrive", "--json", .. _rabbit.Arguments])).Output)
            .AsArray();
        var sent = await QcdmdpAsync(0, ["redrive", "--reason", "25", "--send", .. _rabbit.Arguments]);

        Assert.Equal([2, 1], kinds.Select(kind => (int)kind["count"]));
        Assert.Contains("Sent 1 dead letter again.", sent.Output);
        await worker.SaysAsync("Rejected message 4");
    }

    private async Task<Running> StartWorkerAsync()
    {
        var worker = Qcdmdp(["run", "--state", _folder.Root, .. _rabbit.Arguments, .. _page.Arguments]);
        await _page.ReadyAsync(worker);
        return worker;
    }
}
