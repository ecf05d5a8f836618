using System.Reactive.Linq;
using System.Threading.Channels;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Embedding.Tests;

/// <summary>The worker inside somebody else's host.</summary>
public class HostTests
{
    private readonly HostApplicationBuilder _builder = Host.CreateEmptyApplicationBuilder(null);
    private readonly List<Decision> _decisions = [];

    public HostTests() =>
        _builder.Services.AddQcdMdpSink(
            (_, decision, _) =>
            {
                _decisions.Add(decision);
                return default;
            }
        );

    [Theory]
    [InlineData("pushed")]
    [InlineData("pulled")]
    public async Task A_typed_source_and_sink_give_the_reference_decisions(string how)
    {
        var trace = ReferenceTrace.Named(ReferenceTrace.Names.First());
        var services = _builder.Services.AddQcdMdp(_ => { }).AddSingleton(Scenario.Parse(trace.ScenarioJson).Plan());
        if (how == "pushed")
        {
            services.AddQcdMdpSource(trace.Observations.ToObservable());
        }
        else
        {
            services.AddQcdMdpSource(_ => trace.Observations.ToAsyncEnumerable());
        }

        await _builder.Build().RunAsync();

        trace.AssertMatches(_decisions);
    }

    [Theory]
    [InlineData("the whole configuration")]
    [InlineData("QcdMdp")]
    [InlineData("Shop:Ordering")]
    public async Task Settings_are_read_from_the_configuration_or_from_any_section(string given)
    {
        var isSection = given != "the whole configuration";
        var path = isSection ? given : "QcdMdp";
        _builder.Configuration.AddCommandLine([
            $"{path}:Scenario={Repository.File("config/shop.json")}",
            $"{path}:Items=2",
            $"{path}:Steps=3",
        ]);
        _builder.Services.AddQcdMdp(isSection ? _builder.Configuration.GetSection(given) : _builder.Configuration);

        await _builder.Build().RunAsync();

        Assert.Equal([1, 1, 2, 2, 3, 3], _decisions.Select(decision => decision.Step));
    }

    [Fact]
    public async Task A_broker_of_your_own_may_have_a_section_of_settings()
    {
        _builder.Configuration.AddCommandLine(["QcdMdp:Source=list", "QcdMdp:List:Servers=one"]);
        var broker = new ListBroker { Input = { """{"key":"a","step":0,"state":0}""" } };
        _builder.Services.AddQcdMdp(_builder.Configuration).AddSingleton(Scenarios.Paper.Plan());
        _builder.Services.AddKeyedSingleton<IObservationSource>("list", broker);

        await _builder.Build().RunAsync();

        Assert.Equal(5, Assert.Single(_decisions).Action);
    }

    [Fact]
    public async Task Every_wrong_option_that_was_set_in_code_is_listed_at_once()
    {
        _builder.Services.AddQcdMdp(options =>
        {
            options.Scenario = Repository.File("config/shop.json");
            options.Source = "kafka";
            options.IdleSeconds = 0;
            options.Http = "somewhere";
        });
        using var host = _builder.Build();

        var refusal = await Assert.ThrowsAsync<OptionsValidationException>(() => host.StartAsync());

        Assert.Equal(
            ["QcdMdp:Http", "QcdMdp:IdleSeconds", "QcdMdp:Source"],
            refusal.Failures.Select(failure => failure.Split(' ')[0]).Order()
        );
    }

    [Fact]
    public async Task The_health_check_follows_what_a_source_reports()
    {
        var queue = Channel.CreateUnbounded<Observation>();
        _builder.Services.AddQcdMdp(_ => { }).AddSingleton(Scenarios.Paper.Plan());
        _builder.Services.AddQcdMdpSource(_ => queue.Reader.ReadAllAsync());
        using var host = _builder.Build();
        var checks = host.Services.GetRequiredService<HealthCheckService>();
        async Task<HealthReportEntry> CheckAsync() => (await checks.CheckHealthAsync()).Entries["qcdmdp"];

        Assert.Equal(HealthStatus.Unhealthy, (await CheckAsync()).Status);
        await host.StartAsync();
        await Eventually.Holds(async () => (await CheckAsync()).Status == HealthStatus.Healthy);
        host.Services.GetRequiredService<WorkerHealth>().ReportDown("The till", "it is unplugged.");
        var outage = await CheckAsync();
        await host.StopAsync();

        Assert.Equal((HealthStatus.Unhealthy, "The till: it is unplugged."), (outage.Status, outage.Description));
    }
}
