using System.Reactive.Linq;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Hosting;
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

        Assert.Contains("in use by another worker", Refusal(Plan));
    }

    [Theory]
    [InlineData("another scenario", "belongs to another scenario")]
    [InlineData("newer", "format version 4")]
    [InlineData("emptied", "is damaged")]
    [InlineData("cut short", "is damaged")]
    [InlineData("overwritten", "is damaged")]
    [InlineData("one state changed", "the state of key 'a' fails its checksum")]
    [InlineData("checkpoint changed", "its checkpoint fails its checksum")]
    public async Task State_that_cannot_be_used_is_refused_and_left_as_it_was(string harm, string message)
    {
        using (var store = new SqliteStore(_folder.Root, Plan))
        {
            await store.CommitAsync([("a", [1, 2, 3])], Checkpoint.Start);
        }

        Harm(harm);
        var bytes = File.ReadAllBytes(Database);

        Assert.Contains(message, Refusal(harm == "another scenario" ? Scenarios.WithMeans(2, 7).Plan() : Plan));
        Assert.Equal(bytes, File.ReadAllBytes(Database));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task A_stored_state_file_still_opens_also_under_new_costs(int version)
    {
        File.Copy(SeasonalFixture.Stored($"v{version}-state.db"), Database);
        var plan = (Scenarios.Paper with { Inventory = Scenarios.Paper.Inventory with { HoldingCost = 1 } }).Plan();
        using var store = new SqliteStore(_folder.Root, plan);

        var controller = plan.RestoreController("kept", (await store.LoadAsync(["kept"]))[0]);

        // P(demand ≥ 5) is 15/20 after the change, and 1 − 7e⁻² before it.
        Assert.Equal(0.75 / (1 - (7 * Math.Exp(-2))) / 0.99, controller.Statistic, 1e-9);
        Assert.Equal([1, 0, 0], store.Checkpoint.KeysByMode);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public async Task A_stored_state_file_keeps_its_season_and_its_orders_on_the_way(int version)
    {
        File.Copy(SeasonalFixture.Stored($"v{version}-seasonal-state.db"), Database);
        var scenario = Scenario.Load(SeasonalFixture.ScenarioPath);
        string Line(long position) => ReferenceTrace.Line(SeasonalFixture.NextSteps[position - 1]);
        var firstWeek = new MemoryBroker(7, Line);
        var secondWeek = new MemoryBroker(14, Line);

        await firstWeek.Host(scenario, $"State={_folder.Root}").RunAsync();
        await secondWeek.Host(scenario, $"State={_folder.Root}").RunAsync();

        SeasonalFixture.AssertCarriesOn(version, firstWeek.Decisions.Concat(secondWeek.Decisions).Cast<Decision>());
    }

    [Fact]
    public async Task A_stored_state_file_of_a_RabbitMq_worker_keeps_its_keys_and_its_bookmark()
    {
        File.Copy(SeasonalFixture.Stored("v4-rabbitmq-state.db"), Database);
        var published = ReferenceTrace.Decisions(File.ReadAllText(SeasonalFixture.Stored("v4-rabbitmq-last.jsonl")));
        var plan = Scenario.Load(Repository.File("config/shop.json")).Plan();
        using var store = new SqliteStore(_folder.Root, plan);

        var saved = await store.LoadAsync([.. published.Select(last => last.Key)]);

        var answers = published.Zip(saved, (last, state) =>
            plan.RestoreController(last.Key, state).Observe(Observation.Request(last.Key, last.Step, last.State))
        );
        Assert.Equal(published, answers);

        // Each of the two keys sent a request and 40 steps. A bookmark is its version, and 8 bytes for each message.
        const int Messages = 2 * (1 + 40);
        Assert.Equal(Messages, store.Checkpoint.Position);
        Assert.Equal(1 + (8 * Messages), store.Checkpoint.Bookmark.Length);
    }

    [Fact]
    public async Task An_idle_key_leaves_memory_and_comes_back_from_the_store()
    {
        var set = new ControllerSet(Plan);
        var scheduler = new TestScheduler();
        using var store = new SqliteStore(_folder.Root, Plan);
        var cache = new KeyCache(set, store, Checkpoint.Start, maxKeys: 1000);
        using var sweeps = Observable.Interval(TimeSpan.FromTicks(10), scheduler).Subscribe(_ => cache.Sweep());
        async Task<Decision> Step(Observation observation)
        {
            await cache.LoadAsync([observation.Key], default);
            var decision = await Observable.Return(observation).Control(set);
            await cache.CommitAsync(cache.Checkpoint, default);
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

    private string Refusal(Plan plan) =>
        Assert.Throws<StateException>(() => new SqliteStore(_folder.Root, plan)).Message;

    private void Harm(string harm)
    {
        var bytes = File.ReadAllBytes(Database);
        switch (harm)
        {
            case "newer":
                Execute("PRAGMA user_version = 4");
                break;
            case "one state changed":
                Execute("UPDATE keys SET state = x'010204'");
                break;
            case "checkpoint changed":
                Execute("UPDATE worker SET checkpoint = x'020000000000'");
                break;
            case "emptied":
                File.WriteAllBytes(Database, []);
                break;
            case "cut short":
                File.WriteAllBytes(Database, bytes[..5000]);
                break;
            case "overwritten":
                File.WriteAllText(Database, new string('x', bytes.Length));
                break;
        }
    }

    private void Execute(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={Database};Pooling=false");
        connection.Open();
        new SqliteCommand(sql, connection).ExecuteNonQuery();
    }
}
