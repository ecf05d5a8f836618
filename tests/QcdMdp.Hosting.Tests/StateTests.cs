using System.Reactive.Linq;
using Microsoft.Data.Sqlite;
using Microsoft.Reactive.Testing;
using QcdMdp.Hosting.State;
using QcdMdp.Streaming;

namespace QcdMdp.Hosting.Tests;

public sealed class StateTests : IDisposable
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();

    private readonly TempFolder _folder = new();

    private string Database => _folder[SqliteStore.FileName];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_second_worker_on_the_folder_is_refused()
    {
        using var first = new SqliteStore(_folder.Root, Plan);

        Assert.Contains(
            "in use by another worker",
            Assert.Throws<StateException>(() => new SqliteStore(_folder.Root, Plan)).Message
        );
    }

    [Theory]
    [InlineData("another scenario", "belongs to another scenario")]
    [InlineData("newer", "format version 2")]
    [InlineData("emptied", "is damaged")]
    [InlineData("cut short", "is damaged")]
    [InlineData("overwritten", "is damaged")]
    [InlineData("one state changed", "the state of key 'a' fails its checksum")]
    public async Task State_that_cannot_be_used_is_refused_and_left_as_it_was(string harm, string message)
    {
        using (var store = new SqliteStore(_folder.Root, Plan))
        {
            await store.CommitAsync([("a", [1, 2, 3])], Checkpoint.Start);
        }
        if (harm is "newer" or "one state changed")
        {
            using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
            connection.Open();
            new SqliteCommand(
                harm == "newer" ? "PRAGMA user_version = 2" : "UPDATE keys SET state = x'010204'",
                connection
            ).ExecuteNonQuery();
        }

        var bytes = File.ReadAllBytes(Database);
        bytes = harm switch
        {
            "emptied" => [],
            "cut short" => bytes[..5000],
            "overwritten" => [.. bytes.Select(_ => (byte)'x')],
            _ => bytes,
        };
        File.WriteAllBytes(Database, bytes);

        Assert.Contains(
            message,
            Assert
                .Throws<StateException>(() =>
                    new SqliteStore(_folder.Root, harm == "another scenario" ? Scenarios.WithMeans(2, 7).Plan() : Plan)
                )
                .Message
        );
        Assert.Equal(bytes, File.ReadAllBytes(Database));
    }

    // The file was written by release 1.0.0 from the transition (0, 5, 0) of key "kept". It must never be regenerated.
    [Fact]
    public async Task A_state_file_of_version_one_still_opens_also_under_new_costs()
    {
        File.Copy(Repository.File("tests/Shared/Stored/v1-state.db"), Database);
        var plan = (Scenarios.Paper with { Inventory = Scenarios.Paper.Inventory with { HoldingCost = 1 } }).Plan();
        using var store = new SqliteStore(_folder.Root, plan);

        var controller = KeyCodec.Decode(plan, "kept", (await store.LoadAsync(["kept"]))[0]);

        // P(demand ≥ 5) is 15/20 after the change, and 1 − 7e⁻² before it.
        Assert.Equal(0.75 / (1 - (7 * Math.Exp(-2))) / 0.99, controller.Statistic, 1e-9);
        Assert.Equal([1, 0, 0], store.Checkpoint.KeysByMode);
    }

    [Fact]
    public async Task An_idle_key_leaves_memory_and_comes_back_from_the_store()
    {
        var set = new ControllerSet(Plan);
        var scheduler = new TestScheduler();
        using var store = new SqliteStore(_folder.Root, Plan);
        using var cache = new KeyCache(set, store, 1000);
        using var sweeps = Observable.Interval(TimeSpan.FromTicks(10), scheduler).Subscribe(_ => cache.Sweep());
        async Task<Decision> Step(Observation observation)
        {
            await cache.LoadAsync([observation.Key]);
            var decision = await Observable.Return(observation).Control(set);
            await cache.CommitAsync("", 0);
            return decision;
        }

        var before = await Step(new Observation("a", 1, 0, 5, 0));
        scheduler.AdvanceBy(10);
        Assert.Equal(1, cache.InMemory);
        scheduler.AdvanceBy(10);
        Assert.Equal(0, cache.InMemory);

        Assert.Equal(before, await Step(Observation.Request("a", 1, 0)));
        Assert.Equal([1, 0, 0], cache.KeysByMode);
    }
}
