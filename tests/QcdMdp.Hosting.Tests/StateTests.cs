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
    [InlineData("name changed in the index", "is damaged")]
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

    [Fact]
    public async Task A_batch_loads_no_more_keys_than_memory_may_hold()
    {
        var broker = new MemoryBroker(2000, position => MemoryBroker.Sale(position, keys: 1000));
        var sizes = new List<int>();
        broker.AfterPublish = () =>
        {
            sizes.Add(broker.Published.Count - sizes.Sum());
            return Task.CompletedTask;
        };

        await broker.Host(Scenarios.Adaptive, $"State={_folder.Root}", "MaxKeysInMemory=100").RunAsync();

        Assert.Equal(2000, broker.Decisions.Count(decision => decision is not null));
        Assert.InRange(sizes.Max(), 1, 50);
    }

    [Fact]
    public async Task Retired_keys_leave_the_store_and_its_file_shrinks()
    {
        const int Keys = 500;
        static string Line(long position) =>
            position switch
            {
                <= Keys => $$"""{"key":"k{{position}}","time":"2026-03-10T08:00:00Z","event":"sale","quantity":1}""",
                Keys + 1 => """{"event":"tick","time":"2026-03-11T12:00:00Z"}""",
                _ => """{"event":"tick","time":"2026-03-20T12:00:00Z"}""",
            };
        string[] settings = [$"State={_folder.Root}", "Period=day", "RetireAfter=2"];
        await new MemoryBroker(Keys + 1, Line).Host(Scenarios.Adaptive, settings).RunAsync();
        var fullSize = new FileInfo(Database).Length;
        var later = new MemoryBroker(Keys + 2, Line);

        await later.Host(Scenarios.Adaptive, settings).RunAsync();

        var state = Assert.Single((await new StateFolder(_folder.Root).ReadAsync(onlyKey: null, default)).Parts);
        Assert.Equal(2 * Keys, later.Published.Count);
        Assert.Equal((0, 0), (state.Entries.Count, state.Checkpoint.KeyCount));
        Assert.InRange(new FileInfo(Database).Length, 1, fullSize / 10);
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
            case "name changed in the index":
                // An entry of the index: a header of 3 bytes, for one letter and the row number 1, and that letter.
                var indexEntry = bytes.AsSpan().IndexOf("\u0003\u000F\u0009a"u8);
                bytes[indexEntry + 3] = (byte)'b';
                File.WriteAllBytes(Database, bytes);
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
