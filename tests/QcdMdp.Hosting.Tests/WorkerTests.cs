using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Hosting.Processing;

namespace QcdMdp.Hosting.Tests;

public sealed class WorkerTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose()
    {
        Environment.ExitCode = 0;
        _folder.Dispose();
    }

    [Fact]
    public async Task Every_wrong_setting_is_listed_at_once()
    {
        using var host = new MemoryBroker(0, null).Host(
            Scenarios.Paper,
            "Items=0",
            "Stepz=5",
            "Source=kafka",
            "Http=somewhere",
            "Demand=missing.csv"
        );

        var refusal = await Assert.ThrowsAsync<OptionsValidationException>(() => host.StartAsync());

        Assert.Equal(
            ["QcdMdp:Demand", "QcdMdp:Http", "QcdMdp:Items", "QcdMdp:Source", "QcdMdp:Stepz"],
            refusal.Failures.Select(failure => failure.Split(' ')[0]).Order()
        );
    }

    [Fact]
    public async Task A_bad_message_has_its_reason_and_the_next_is_served()
    {
        string[] bodies = [MemoryBroker.Sale(1, 1), "junk", MemoryBroker.Sale(1, 1), MemoryBroker.Sale(2, 1)];
        var broker = new MemoryBroker(bodies.Length, position => bodies[position - 1]);

        await broker.Host(Scenarios.Paper).RunAsync();

        Assert.Equal([1, null, null, 2], broker.Published.Select(outcome => outcome.Decision?.Step));
        Assert.Contains("not valid JSON", broker.Published[1].Rejection);
        Assert.Contains("not counted again", broker.Published[2].Rejection);
        Assert.Equal(4, broker.Acknowledged);
    }

    [Theory]
    [InlineData("shiryaev")]
    [InlineData("window")]
    [InlineData("adaptive")]
    public async Task After_faults_while_publishing_repeated_decisions_are_identical(string kind)
    {
        var calm = new MemoryBroker(20_000, position => MemoryBroker.Sale(position, 300));
        var crashing = new MemoryBroker(20_000, position => MemoryBroker.Sale(position, 300));
        await calm.Host(Scenarios.Kinds[kind]).RunAsync();
        for (var fault = 1; fault <= 4; fault++)
        {
            crashing.AfterPublish = () =>
                fault < 4 && crashing.Published[^1].Message.Position > 4500 * fault
                    ? throw new IOException("Gone.")
                    : Task.CompletedTask;
            Environment.ExitCode = 0;
            await crashing.Host(Scenarios.Kinds[kind], $"State={_folder.Root}", "MaxKeysInMemory=50").RunAsync();
            Assert.Equal(fault < 4 ? 1 : 0, Environment.ExitCode);
            Assert.Equal(fault == 4, crashing.Acknowledged == crashing.Published[^1].Message.Position);
        }

        Assert.True(crashing.Published.Count > calm.Published.Count);
        Assert.Equal(calm.Decisions, crashing.Decisions.Distinct());
    }

    [Fact]
    public async Task A_stalled_sink_holds_the_source_back_and_a_stop_drains_what_was_taken()
    {
        var broker = new MemoryBroker(1_000_000, position => MemoryBroker.Sale(position, 10));
        var release = new TaskCompletionSource();
        broker.AfterPublish = () => release.Task;
        using var host = broker.Host(Scenarios.Paper);
        await host.StartAsync();
        var monitor = host.Services.GetRequiredService<WorkerMonitor>();
        await Eventually.Holds(() =>
            broker.Published.Count > 0 && broker.Taken == broker.Published.Count + Inbox.MaxBatch + 1
        );

        Assert.Equal((0, broker.Taken - 1), (broker.Acknowledged, monitor.Lag));
        var stopping = host.StopAsync();
        release.SetResult();
        await stopping;
        Assert.InRange(broker.Taken, Inbox.MaxBatch, 4 * Inbox.MaxBatch);
        Assert.Equal(
            (broker.Taken, broker.Taken, 0),
            (broker.Published.Count, broker.Acknowledged, Environment.ExitCode)
        );
    }

    [Fact]
    public async Task The_simulated_source_takes_up_where_its_state_left_off()
    {
        var whole = new MemoryBroker(0, null);
        var parts = new MemoryBroker(0, null);

        await whole.Host(Scenarios.Paper, "Source=simulated", "Items=3", "Steps=80").RunAsync();
        await parts
            .Host(Scenarios.Paper, "Source=simulated", "Items=3", "Steps=30", $"State={_folder.Root}")
            .RunAsync();
        await parts
            .Host(Scenarios.Paper, "Source=simulated", "Items=3", "Steps=80", $"State={_folder.Root}")
            .RunAsync();

        Assert.Equal(240, whole.Published.Count);
        Assert.Equal(whole.Decisions, parts.Decisions);
    }
}
