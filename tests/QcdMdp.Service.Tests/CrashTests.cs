using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Service.Tests;

/// <summary>A lone worker is killed, frozen, doubled or upgraded.</summary>
public sealed class CrashTests : LoneWorkerTests
{
    [Fact]
    public async Task Ten_kills_and_a_broker_restart_leave_each_decision_once_and_in_order()
    {
        var load = new Load(200_000);
        var random = new Random(1);

        // Each life of the worker gets a fresh backlog, and is ended part of the way into it.
        var backlogs = new Queue<(string, string)[]>(load.Messages.Chunk(17_000));
        async Task WorkAWhileAsync()
        {
            var before = await Broker.CountAsync(Broker.In);
            await Broker.SendAsync(backlogs.Dequeue());
            await Broker.HoldsAsync(Broker.Out, before + random.Next(1, 9000));
        }

        for (var kill = 1; kill <= 10; kill++)
        {
            using var worker = StartDurableWorker();
            await WorkAWhileAsync();
            if (kill == 5)
            {
                Broker.Kill();
                await Broker.ResumeAsync();
                await WorkAWhileAsync();
            }

            worker.Signal("KILL");
        }

        await Broker.SendAsync(backlogs.Dequeue());
        await FinishAsync(load);
    }

    [Fact]
    public async Task A_full_disk_stops_the_worker_and_a_restart_loses_nothing()
    {
        var load = new Load(60_000);
        await Broker.SendAsync(load.Messages);

        // A limit on file size makes writes fail as a full disk does. This one has room for a few batches.
        // The runtime's double mapping of memory would itself exceed it, so that is turned off.
        using var cramped = new Running(
            Tool("bash"),
            ["-c", "trap '' XFSZ; ulimit -f 4000; exec dotnet \"$@\"", "-", Program, .. DurableArguments],
            folder: null,
            ("DOTNET_EnableWriteXorExecute", "0")
        );

        Assert.Contains("cannot be written", (await cramped.EndsAsync(1)).Error);
        Assert.InRange(await Broker.CountAsync(Broker.Out), 1, 59_999);
        await FinishAsync(load);
    }

    [Fact]
    public async Task With_its_state_gone_the_worker_rebuilds_it_from_the_stream_and_repeats_nothing()
    {
        var load = new Load(25_000);
        await Broker.SendAsync(load.Messages[..20_000]);
        using (Broker.StartWorker())
        {
            await Broker.HoldsAsync(Broker.Out, 5000);
        }

        await Broker.SendAsync(load.Messages[20_000..]);

        await FinishAsync(load);
    }

    [Fact]
    public async Task New_costs_after_a_crash_leave_what_was_decided_and_what_is_on_order()
    {
        const int PublishedBeforeCrash = 2500;
        var load = new Load(30_000);
        await Broker.SendAsync(load.Messages);
        await Broker.LimitOutputAsync(PublishedBeforeCrash);
        using (var worker = StartDurableWorker("--scenario", Folder.Write("old.json", ScenarioText(shortageCost: 9))))
        {
            await worker.SaysAsync("maximum messages exceeded");
        }

        await Broker.LimitOutputAsync(-1);
        await DrainAsync(StartDurableWorker("--scenario", Folder.Write("new.json", ScenarioText(shortageCost: 90))));

        await AssertNewCostsStartAtOnePointAsync(load, earliest: PublishedBeforeCrash + 1);
    }

    [Theory]
    [InlineData("KILL")]
    [InlineData("STOP")]
    public async Task A_second_worker_waits_as_a_standby_and_takes_over_after(string signal)
    {
        var load = new Load(60_000);
        using var page = new StatusPage();
        using var first = StartDurableWorker();
        await Broker.SendAsync(load.Messages[..1000]);
        await Broker.HoldsAsync(Broker.Out, 1000);
        using var standby = Broker.StartWorker(["--state", Folder["standby"], .. page.Arguments]);
        await standby.SaysAsync("waits as a standby");
        await page.NotReadyAsync(standby);

        var sending = Broker.SendAsync(load.Messages[1000..50_000]);
        await Broker.HoldsAsync(Broker.Out, 5000);
        first.Signal(signal);
        await sending;
        await Broker.HoldsAsync(Broker.Out, 50_000);
        if (signal == "STOP")
        {
            // It wakes in the middle of a batch, long after the broker has forgotten that batch's ids.
            first.Signal("CONT");
            await first.SaysAsync("waits as a standby");
        }

        await Broker.SendAsync(load.Messages[50_000..]);
        await Broker.HoldsAsync(Broker.Out, 60_000);
        await page.ReadyAsync(standby);
        await load.AssertDecidedOnceAndInOrderAsync(Broker);
    }

    [Fact]
    public async Task An_upgrade_finishes_the_batch_that_release_one_left_half_published()
    {
        const int Published = 2500;
        const string Epoch = "1a2b3c";
        var load = new Load(4000);
        await Broker.SendAsync(load.Messages);

        // Release 1.0 had no state stream. It named the epoch in a consumer, and in the id of each decision.
        await Broker.JetStream.DeleteStreamAsync(Broker.State);
        foreach (var name in await Broker.JetStream.ListConsumerNamesAsync(Broker.In).ToListAsync())
        {
            await Broker.JetStream.DeleteConsumerAsync(Broker.In, name);
        }

        var marker = new ConsumerConfig($"qcdmdp-epoch-{Epoch}") { FilterSubject = $"qcdmdp.in.qcdmdp-epoch-{Epoch}" };
        await Broker.JetStream.CreateOrUpdateConsumerAsync(Broker.In, marker);
        var decisions = await load.ReplayAsync();
        var refusedByFullOutput = Enumerable.Range(2100, 99);
        foreach (var index in Enumerable.Range(0, Published).Except(refusedByFullOutput))
        {
            var id = new NatsJSPubOpts { MsgId = $"{Epoch}-{index + 1}" };
            await Broker.JetStream.PublishAsync($"qcdmdp.out.{load.Messages[index].Token}", decisions[index], opts: id);
        }

        await FinishAsync(load);
    }
}
