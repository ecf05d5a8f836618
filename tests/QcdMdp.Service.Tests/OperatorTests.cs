using System.Text.Json.Nodes;

namespace QcdMdp.Service.Tests;

/// <summary>What an operator does to a lone worker while it runs.</summary>
public sealed class OperatorTests : LoneWorkerTests
{
    [Fact]
    public async Task A_backup_taken_under_load_and_restored_gives_the_output_of_an_undisturbed_run()
    {
        var load = new Load(60_000);
        using (StartDurableWorker())
        {
            var sending = Broker.SendAsync(load.Messages[..40_000]);
            await Broker.HoldsAsync(Broker.Out, 1000);
            await QcdmdpAsync(0, "state", "backup", Folder["backup"], "--state", Folder["state"]);
            await sending;
            await Broker.SendAsync(load.Messages[40_000..50_000]);
            await Broker.HoldsAsync(Broker.Out, 45_000);
        }

        Directory.Delete(Folder["state"], recursive: true);
        Directory.Move(Folder["backup"], Folder["state"]);
        await Broker.SendAsync(load.Messages[50_000..]);

        await FinishAsync(load);
    }

    [Fact]
    public async Task New_costs_under_load_lose_nothing_and_a_half_written_file_changes_nothing()
    {
        var load = new Load(30_000);
        var scenario = Folder.Write("live.json", ScenarioText(shortageCost: 9));
        var worker = StartDurableWorker("--scenario", scenario);
        await Broker.SendAsync(load.Messages[..5000]);
        await Broker.HoldsAsync(Broker.Out, 5000);

        File.WriteAllText(scenario, ScenarioText(shortageCost: 90)[..60]);
        await worker.SaysAsync("the old plan stays");
        await Broker.SendAsync(load.Messages[5000..10_000]);
        await Broker.HoldsAsync(Broker.Out, 10_000);
        File.WriteAllText(scenario, ScenarioText(shortageCost: 90));
        foreach (var burst in load.Messages[10_000..29_000].Chunk(1000))
        {
            await Broker.SendAsync(burst);
            await Task.Delay(100);
        }

        await worker.SaysAsync("Keys keep what they learned");
        await Broker.SendAsync(load.Messages[29_000..]);
        await DrainAsync(worker);

        await AssertNewCostsStartAtOnePointAsync(load, earliest: 10_000);
    }

    [Fact]
    public async Task Redrive_sends_again_what_a_mended_scenario_can_take()
    {
        const string Shelf = """
            { "inventory": { "holdingCost": 1, "shortageCost": 9, "capacity": 20 },
              "controller": { "type": "adaptive" } }
            """;
        var scenario = Folder.Write("live.json", Shelf);
        string[] redrive = ["redrive", "--nats-url", Broker.Url];
        using var worker = StartDurableWorker("--scenario", scenario);
        await Broker.SendAsync([
            ("a", """{"key":"a","step":1,"state":25}"""),
            ("b", "junk"),
            ("c", """{"key":"c","step":1,"state":26}"""),
        ]);
        await Broker.HoldsAsync(Broker.Dead, 3);

        var kinds = JsonNode.Parse((await QcdmdpAsync(0, [.. redrive, "--json"])).Output).AsArray();
        File.WriteAllText(scenario, Shelf.Replace("20", "30"));
        await worker.SaysAsync("Keys keep what they learned");
        await QcdmdpAsync(0, [.. redrive, "--reason", "capacity", "--send"]);

        Assert.Equal([2, 1], kinds.Select(kind => (int)kind["count"]));
        await Broker.HoldsAsync(Broker.Out, 2);
        Assert.Equal(
            ["qcdmdp.out.a", "qcdmdp.out.c"],
            (await Broker.ReadAsync(Broker.Out)).Select(message => message.Subject)
        );
        Assert.Equal("junk", Assert.Single(await Broker.ReadAsync(Broker.Dead)).Body);
    }
}
