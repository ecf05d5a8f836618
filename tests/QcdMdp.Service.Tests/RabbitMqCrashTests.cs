using System.Text.Json.Nodes;

namespace QcdMdp.Service.Tests;

public class RabbitMqCrashTests
{
    [Fact]
    public async Task Ten_kills_and_a_broker_restart_lose_nothing_and_count_nothing_twice()
    {
        LongTests.SkipUnlessAsked();
        var load = new Load(200_000);
        var random = new Random(1);
        using var folder = new TempFolder();
        using var server = new RabbitServer();
        await server.StartAsync();
        await using var rabbit = new RabbitDeployment(server);
        string[] arguments = ["run", "--state", folder.Root, .. rabbit.Arguments];

        // This makes the queues.
        await QcdmdpAsync(0, ["redrive", .. rabbit.Arguments]);
        await rabbit.SendAsync(load.Messages);
        async Task WorkAWhileAsync()
        {
            var target = Math.Min(load.Messages.Length, await rabbit.CountAsync("out") + random.Next(1, 12_000));
            await Eventually.Holds(async () => await rabbit.CountAsync("out") >= target);
        }

        for (var kill = 1; kill <= 10; kill++)
        {
            using var killed = Qcdmdp(arguments);
            await WorkAWhileAsync();
            if (kill == 5)
            {
                await server.KillAndStartAsync();
                await WorkAWhileAsync();
            }
        }

        using var last = Qcdmdp(arguments);
        await AssertPromiseKeptAsync(rabbit, load);
    }

    /// <summary>
    /// Waits for every decision. The first copies are those of a replay, and any others are the same.
    /// </summary>
    internal static async Task AssertPromiseKeptAsync(RabbitDeployment rabbit, Load load)
    {
        var decided = 0;
        while (decided < load.Messages.Length)
        {
            var before = decided;
            await Eventually.Holds(async () =>
            {
                await Task.Delay(TimeSpan.FromSeconds(0.5));
                decided = (await rabbit.ReadDecisionsAsync(default)).DistinctBy(message => message.Id).Count();
                return decided > before;
            });
        }

        var published = await rabbit.ReadDecisionsAsync(default);
        TestContext.Current.TestOutputHelper.WriteLine($"{published.Count - decided} repeats.");
        await load.AssertDecidedOnceAndInOrderAsync(
            published.Distinct().Select(message => ($"qcdmdp.out.{JsonNode.Parse(message.Body)["key"]}", message.Body))
        );
        Assert.Equal(0u, await rabbit.CountAsync("dead"));
    }
}
