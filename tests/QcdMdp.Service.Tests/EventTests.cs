namespace QcdMdp.Service.Tests;

/// <summary>Events on a real broker, for a lone worker.</summary>
public sealed class EventTests : LoneWorkerTests
{
    [Fact]
    public async Task Kills_and_a_lost_state_leave_each_periods_decision_once_and_in_order()
    {
        var load = new EventLoad(keys: 300, days: 20);
        var thirds = load.Messages.Chunk((load.Messages.Length / 3) + 1).ToArray();

        foreach (var (index, third) in thirds[..2].Index())
        {
            await Broker.SendAsync(third);
            using var killed = StartDurableWorker(EventLoad.Arguments);
            await Broker.HoldsAsync(Broker.Out, (index * load.Decisions / 3) + 500);
        }

        await DrainAsync(StartDurableWorker(EventLoad.Arguments));
        Directory.Delete(Folder["state"], recursive: true);
        await Broker.SendAsync(thirds[2]);
        await DrainAsync(StartDurableWorker(EventLoad.Arguments));

        await load.AssertDecidedOnceAndInOrderAsync(Broker);
    }

    [Fact]
    public async Task The_clock_closes_a_live_period_by_a_tick_in_the_input()
    {
        using var worker = StartDurableWorker("--scenario", "config/adaptive.json", "--period", "00:00:01");

        await Broker.SendAsync([("a", new TillShop.Event("1", "a", DateTimeOffset.UtcNow, "count", 7).Json)]);

        await Broker.HoldsAsync(Broker.Out, 2);
        var first = (await Broker.ReadAsync(Broker.Out))[..2].Select(message => message.Body);
        Assert.Equal(
            [(1, 7), (2, 7)],
            ReferenceTrace.Decisions(string.Join('\n', first)).Select(next => (next.Step, next.State))
        );
        Assert.Equal("qcdmdp.in.tick", (await Broker.ReadAsync(Broker.In))[1].Subject);
    }
}
