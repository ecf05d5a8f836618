using NATS.Client.JetStream.Models;

namespace QcdMdp.Service.Tests;

public sealed class CrashTests : IDisposable
{
    private readonly TempFolder _state = new();

    public void Dispose() => _state.Dispose();

    [Fact]
    public async Task Ten_kills_and_a_broker_restart_leave_each_decision_once_and_in_order()
    {
        var load = new Load(200_000);
        var random = new Random(1);
        await using var broker = await PreparedAsync([]);

        // Each life of the worker gets a fresh backlog, and is ended part of the way into it.
        var backlogs = new Queue<(string, string)[]>(load.Messages.Chunk(17_000));
        async Task WorkAWhileAsync()
        {
            var before = await broker.CountAsync(Broker.In);
            await broker.SendAsync(backlogs.Dequeue());
            await broker.HoldsAsync(Broker.Out, before + random.Next(1, 9000));
        }

        for (var kill = 1; kill <= 10; kill++)
        {
            using var worker = Worker(broker);
            await WorkAWhileAsync();
            if (kill == 5)
            {
                broker.Kill();
                await broker.ResumeAsync();
                await WorkAWhileAsync();
            }

            worker.Signal("KILL");
        }

        await broker.SendAsync(backlogs.Dequeue());
        await FinishAsync(broker, load);
    }

    [Fact]
    public async Task A_full_disk_stops_the_worker_and_a_restart_loses_nothing()
    {
        var load = new Load(60_000);
        await using var broker = await PreparedAsync(load.Messages);

        // A limit on file size makes writes fail as a full disk does. The runtime's double mapping would itself exceed it.
        using var cramped = new Running(
            Tool("bash"),
            ["-c", "trap '' XFSZ; ulimit -f 400; exec dotnet \"$@\"", "-", Program, .. Arguments(broker)],
            null,
            ("DOTNET_EnableWriteXorExecute", "0")
        );

        Assert.Contains("cannot be written", (await cramped.EndsAsync(1)).Error);
        Assert.InRange(await broker.CountAsync(Broker.Out), 1, 59_999);
        await FinishAsync(broker, load);
    }

    [Fact]
    public async Task A_full_output_stream_holds_the_worker_until_there_is_room()
    {
        var load = new Load(12_000);
        await using var broker = await PreparedAsync(load.Messages);
        await LimitOutputAsync(broker, 2500, 120_000);
        using var worker = Worker(broker);
        await worker.SaysAsync("maximum messages exceeded");

        await LimitOutputAsync(broker, -1, 120_000);

        await broker.HoldsAsync(Broker.Out, 12_000);
        await load.AssertDecidedOnceAndInOrderAsync(broker);
    }

    [Fact]
    public async Task With_its_state_gone_the_worker_rebuilds_it_from_the_stream_and_repeats_nothing()
    {
        var load = new Load(20_000);
        await using var broker = await PreparedAsync(load.Messages);
        using (Qcdmdp("run", "--source", "nats", "--nats-url", broker.Url))
        {
            await broker.HoldsAsync(Broker.Out, 5000);
        }
        load = new Load(25_000);
        await broker.SendAsync(load.Messages[20_000..]);

        await FinishAsync(broker, load);
    }

    [Fact]
    public async Task Changing_the_input_streams_limits_between_broker_restarts_replays_nothing()
    {
        var load = new Load(3000);
        await using var broker = await PreparedAsync(load.Messages);
        await FinishAsync(broker, load);
        for (var restart = 0; restart < 2; restart++)
        {
            broker.Kill();
            await broker.ResumeAsync();
            await broker.JetStream.UpdateStreamAsync(
                (await broker.JetStream.GetStreamAsync(Broker.In)).Info.Config with
                {
                    MaxMsgs = 9000 + restart,
                }
            );
        }

        load = new Load(4000);
        await broker.SendAsync(load.Messages[3000..]);
        await FinishAsync(broker, load);
    }

    // With next to no window for duplicates, as after a long outage, only the worker's own check can keep a decision from going out twice.
    private static async Task LimitOutputAsync(Broker broker, long messages, int windowMilliseconds = 100) =>
        await broker.JetStream.UpdateStreamAsync(
            new(Broker.Out, ["qcdmdp.out.>"])
            {
                MaxMsgs = messages,
                Discard = StreamConfigDiscard.New,
                DuplicateWindow = TimeSpan.FromMilliseconds(windowMilliseconds),
            }
        );

    private string[] Arguments(Broker broker) =>
        ["run", "--source", "nats", "--nats-url", broker.Url, "--state", _state.Root];

    private Running Worker(Broker broker) => Qcdmdp(Arguments(broker));

    private async Task<Broker> PreparedAsync((string, string)[] messages)
    {
        var broker = await Broker.StartAsync();
        using (Worker(broker))
        {
            await broker.HoldsAsync(Broker.Dead, 0);
        }
        await LimitOutputAsync(broker, -1);
        await broker.SendAsync(messages);
        return broker;
    }

    private async Task FinishAsync(Broker broker, Load load)
    {
        using var worker = Worker(broker);
        await broker.HoldsAsync(Broker.Out, load.Messages.Length);
        await Eventually.Holds(() =>
            broker
                .JetStream.ListConsumersAsync(Broker.In)
                .AnyAsync(consumer => consumer.Info.AckFloor.StreamSeq == (ulong)load.Messages.Length)
                .AsTask()
        );
        worker.Signal("TERM");
        await worker.EndsAsync(0);
        Assert.DoesNotContain("unavailable", worker.Error);
        await load.AssertDecidedOnceAndInOrderAsync(broker);
    }
}
