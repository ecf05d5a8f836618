using System.Collections.Concurrent;
using NATS.Client.JetStream;
using NATS.Client.JetStream.Models;

namespace QcdMdp.Service.Tests;

/// <summary>A lone worker's streams fill up, expire, drop messages or are consumed.</summary>
public sealed class StreamTroubleTests : LoneWorkerTests
{
    [Fact]
    public async Task A_full_output_stream_holds_the_worker_until_there_is_room()
    {
        var load = new Load(12_000);
        using var page = new StatusPage();
        await Broker.SendAsync(load.Messages);
        await Broker.LimitOutputAsync(2500);
        using var worker = StartDurableWorker(page.Arguments);
        await worker.SaysAsync("maximum messages exceeded");
        await page.NotReadyAsync(worker);

        await Broker.LimitOutputAsync(-1);

        await Broker.HoldsAsync(Broker.Out, 12_000);
        await page.ReadyAsync(worker);
        await load.AssertDecidedOnceAndInOrderAsync(Broker);
    }

    [Fact]
    public async Task An_output_that_refuses_only_some_of_a_batch_is_left_with_no_hole_by_a_restart()
    {
        var load = new Load(4000);
        await Broker.SendAsync(load.Messages);

        // Decisions differ in length, so the stream would take some that follow the first which it refuses.
        var lengths = (await load.ReplayAsync()).Select(decision => decision.Length).Order().ToArray();
        const int HeaderBytes = 90;
        await Broker.ChangeAsync(Broker.Out, config => config with { MaxMsgSize = lengths[2000] + HeaderBytes });
        using (var worker = StartDurableWorker())
        {
            await worker.SaysAsync("a message was refused");
        }

        await Broker.ChangeAsync(Broker.Out, config => config with { MaxMsgSize = -1 });
        await FinishAsync(load);
    }

    [Theory]
    [InlineData(StreamConfigRetention.Workqueue)]
    [InlineData(StreamConfigRetention.Interest)]
    public async Task An_output_that_is_emptied_as_it_is_read_gets_nothing_twice(StreamConfigRetention retention)
    {
        var load = new Load(60_000);
        var usual = (await Broker.InfoAsync(Broker.Out)).Config;
        await Broker.JetStream.DeleteStreamAsync(Broker.Out);
        await Broker.JetStream.CreateStreamAsync(usual with { Retention = retention });
        var shop = new ConsumerConfig("shop") { AckPolicy = ConsumerConfigAckPolicy.Explicit, MaxAckPending = 60_000 };
        var consumer = await Broker.JetStream.CreateOrUpdateConsumerAsync(Broker.Out, shop);
        var received = new ConcurrentQueue<(string, string)>();
        using var stop = new CancellationTokenSource();
        var consuming = ConsumeAsync(consumer, received, stop.Token);
        await Broker.SendAsync(load.Messages);

        foreach (var killAfter in new[] { 3000, 20_000, 37_000 })
        {
            using (StartDurableWorker())
            {
                await Eventually.Holds(() => received.Count >= killAfter);
            }

            await Eventually.Holds(async () => await Broker.CountAsync(Broker.Out) == 0);
        }

        await DrainAsync(StartDurableWorker());
        await Eventually.Holds(async () => await Broker.CountAsync(Broker.Out) == 0);
        await stop.CancelAsync();
        await consuming.ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
        );
        await load.AssertDecidedOnceAndInOrderAsync(received);
    }

    [Fact]
    public async Task With_no_state_and_an_expired_output_nothing_is_published_again()
    {
        var load = new Load(4000);
        await Broker.SendAsync(load.Messages[..3000]);
        await DrainAsync(Broker.StartWorker());
        await Broker.JetStream.PurgeStreamAsync(Broker.Out, new());

        await Broker.SendAsync(load.Messages[3000..]);
        await DrainAsync(Broker.StartWorker());

        var published = (await Broker.ReadAsync(Broker.Out)).Select(message => message.Body);
        Assert.Equal((await load.ReplayAsync())[3000..], published);
    }

    [Fact]
    public async Task An_output_that_has_lost_what_it_confirmed_is_a_warning_and_the_work_goes_on()
    {
        var load = new Load(4000);
        await Broker.SendAsync(load.Messages[..3000]);
        await DrainAsync(StartDurableWorker());
        var output = (await Broker.InfoAsync(Broker.Out)).Config;
        await Broker.JetStream.DeleteStreamAsync(Broker.Out);
        await Broker.JetStream.CreateStreamAsync(output);

        using var worker = StartDurableWorker();
        await Broker.SendAsync(load.Messages[3000..]);

        await worker.SaysAsync("ends at message 0, but had confirmed 3000");
        await Broker.HoldsAsync(Broker.Out, 1000);
        var published = (await Broker.ReadAsync(Broker.Out)).Select(message => message.Body);
        Assert.Equal((await load.ReplayAsync())[3000..], published);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Changing_the_input_streams_limits_between_broker_restarts_replays_nothing(bool removesConsumers)
    {
        var load = new Load(4000);
        await Broker.SendAsync(load.Messages[..3000]);
        await FinishAsync(new Load(3000));
        for (var restart = 0; restart < 2; restart++)
        {
            Broker.Kill();
            await Broker.ResumeAsync();
            await Broker.ChangeAsync(Broker.In, config => config with { MaxMsgs = 9000 + restart });
        }

        var consumers = await Broker.JetStream.ListConsumerNamesAsync(Broker.In).ToListAsync();
        foreach (var name in removesConsumers ? consumers : [])
        {
            await Broker.JetStream.DeleteConsumerAsync(Broker.In, name);
        }

        await Broker.SendAsync(load.Messages[3000..]);
        await FinishAsync(load);
    }

    [Fact]
    public async Task Input_that_was_dropped_before_it_was_read_is_counted_in_a_warning_and_a_metric()
    {
        var load = new Load(5000);
        using var page = new StatusPage();
        await Broker.SendAsync(load.Messages[..1000]);
        await DrainAsync(StartDurableWorker());
        await Broker.ChangeAsync(Broker.In, config => config with { MaxMsgs = 1700 });
        await Broker.SendAsync(load.Messages[1000..]);

        using var worker = StartDurableWorker(page.Arguments);

        // Of 5,000, the first 1,000 were read and the last 1,700 are kept.
        await worker.SaysAsync("2300 unread messages");
        await Broker.HoldsAsync(Broker.Out, 2700);
        Assert.Matches(@"qcdmdp_input_lost_total(\{.*\})? 2300\b", await page.GetAsync("/metrics"));
    }

    private static async Task ConsumeAsync(
        INatsJSConsumer consumer,
        ConcurrentQueue<(string Subject, string Body)> received,
        CancellationToken stop
    )
    {
        await foreach (var message in consumer.ConsumeAsync<string>(cancellationToken: stop))
        {
            received.Enqueue((message.Subject, message.Data));
            await message.AckAsync(cancellationToken: stop);
        }
    }
}
