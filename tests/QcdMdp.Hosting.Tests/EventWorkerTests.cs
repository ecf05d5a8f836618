using System.Collections.Concurrent;
using System.Reactive.Concurrency;
using System.Threading.Channels;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Options;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Hosting.Tests;

/// <summary>The worker on events.</summary>
public sealed class EventWorkerTests : IDisposable
{
    private static readonly TimeSpan Lateness = TimeSpan.FromHours(2);

    private readonly TempFolder _folder = new();

    private string[] Settings =>
        ["Period=day", $"TimeZone={TillShop.Zone}", "Lateness=02:00:00", $"State={_folder.Root}"];

    public void Dispose()
    {
        _folder.Dispose();
        Environment.ExitCode = 0;
    }

    [Fact]
    public async Task Restarts_anywhere_give_the_decisions_of_the_same_transitions()
    {
        var shop = new TillShop(seed: 1, keys: 20, days: 10);
        var lines = Lines(shop);
        var decisions = new List<Decision>();

        foreach (var end in new[] { 1, 2, 100, 101, 450, lines.Length - 1, lines.Length })
        {
            var broker = new MemoryBroker(end, position => lines[position - 1]);
            await broker.Host(Scenarios.Adaptive, Settings).RunAsync();
            Assert.Equal(end, broker.Acknowledged);
            decisions.AddRange(broker.Decisions.OfType<Decision>());
        }

        Assert.Equal(DecisionsOf(shop), decisions.OrderBy(decision => decision.Key, StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_crash_in_the_middle_of_closing_a_period_repeats_one_batch_under_the_same_numbers()
    {
        const int Keys = 10_000;
        static string Line(long position) =>
            position > Keys
                ? """{"event":"tick","time":"2026-03-12T12:00:00Z"}"""
                : $$"""{"key":"k{{position}}","time":"2026-03-10T08:00:00Z","event":"count","quantity":5}""";
        var crashing = new MemoryBroker(Keys + 1, Line) { AfterPublish = () => throw new IOException("A power cut.") };
        var restarted = new MemoryBroker(Keys + 1, Line);

        await crashing.Host(Scenarios.Adaptive, Settings).RunAsync();
        await restarted.Host(Scenarios.Adaptive, Settings).RunAsync();

        static (long, string, Decision?) Sent(Transport.Outcome outcome) =>
            (outcome.Number, outcome.Message.Id, outcome.Decision);
        Assert.InRange(crashing.Published.Count, 1, Keys - 1);
        Assert.Equal(crashing.Published.Select(Sent), restarted.Published.Take(crashing.Published.Count).Select(Sent));
        Assert.Equal(2 * Keys, restarted.Published.Count);
        Assert.Equal(2 * Keys, restarted.Decisions.DistinctBy(decision => (decision?.Key, decision?.Step)).Count());
        Assert.Equal(
            restarted.Published.Select(outcome => outcome.Number).Order(),
            restarted.Published.Select(outcome => outcome.Number)
        );
    }

    [Fact]
    public async Task With_no_state_the_sources_end_closes_the_open_periods()
    {
        var shop = new TillShop(seed: 2, keys: 3, days: 5);
        var broker = new MemoryBroker(shop.Events.Length, position => shop.Events[position - 1].Json);

        await broker.Host(Scenarios.Adaptive, Settings[..^1]).RunAsync();

        Assert.Equal(
            DecisionsOf(shop),
            broker.Decisions.Cast<Decision>().OrderBy(decision => decision.Key, StringComparer.Ordinal)
        );
    }

    [Fact]
    public async Task A_live_source_of_your_own_has_its_periods_closed_in_virtual_time()
    {
        var morning = new DateTimeOffset(2026, 3, 10, 8, 0, 0, TimeSpan.Zero);
        var clock = new WatchedScheduler(morning);
        var till = Channel.CreateUnbounded<StockEvent>();
        var decisions = new ConcurrentQueue<Decision>();
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton(Scenarios.Adaptive.Plan()).AddSingleton<IScheduler>(clock).AddQcdMdp(_ => { });
        builder.Services.AddQcdMdpEvents(_ => till.Reader.ReadAllAsync());
        builder.Services.AddQcdMdpSink(
            (_, decision, _) =>
            {
                decisions.Enqueue(decision);
                return default;
            }
        );
        using var host = builder.Build();
        await host.StartAsync();

        till.Writer.TryWrite(new StockEvent("a", morning, EventKind.Count, 7));
        await Eventually.Holds(() => clock.HasWorkAt(morning.AddHours(16)));
        clock.AdvanceBy(TimeSpan.FromHours(16).Ticks);

        await Eventually.Holds(() => !decisions.IsEmpty);
        await host.StopAsync();
        Assert.Equal(("a", 1, 7), Assert.Single(decisions) is var only ? (only.Key, only.Step, only.State) : default);
    }

    [Fact]
    public async Task Stored_open_periods_carry_on()
    {
        File.Copy(SeasonalFixture.Stored("v4-events-state.db"), _folder["state.db"]);
        var rest = File.ReadAllLines(Repository.File("config/logs/events.jsonl"))[9..];
        var broker = new MemoryBroker(rest.Length, position => rest[position - 1]);
        var scenario = Scenario.Load(SeasonalFixture.Stored("v4-terms.json"));

        await broker.Host(scenario, "Period=day", $"TimeZone={TillShop.Zone}", $"State={_folder.Root}").RunAsync();

        // The first of the rest has been seen.
        var expected = ReferenceTrace.Decisions(File.ReadAllText(SeasonalFixture.Stored("v4-events-next.jsonl")));
        Assert.Null(broker.Decisions.First());

        // The stock shows that the open periods' sales were kept. A later release may advise otherwise.
        static (string, long, int) Period(Decision decision) => (decision.Key, decision.Step, decision.State);
        Assert.Equal(expected.Select(Period), broker.Decisions.Skip(1).Cast<Decision>().Select(Period));
    }

    [Theory]
    [InlineData("Period=day", "Period=week")]
    [InlineData("Period=day", "IdleSeconds=600")]
    [InlineData("IdleSeconds=600", "Period=day")]
    public async Task State_of_other_periods_or_of_observations_is_refused(string before, string after)
    {
        string[] lines = [MemoryBroker.Sale(position: 1, keys: 1), .. Lines(new TillShop(seed: 3, keys: 2, days: 3))];
        await new MemoryBroker(9, position => lines[position - 1])
            .Host(Scenarios.Adaptive, before, Settings[^1])
            .RunAsync();
        var broker = new MemoryBroker(lines.Length, position => lines[position - 1]);

        await broker.Host(Scenarios.Adaptive, after, Settings[^1]).RunAsync();

        Assert.Equal(2, Environment.ExitCode);
        Assert.Empty(broker.Published);
    }

    [Theory]
    [InlineData("Period=daily", "must be day, week, month, or HH:MM:SS")]
    [InlineData("Period=day TimeZone=Paris", "'Paris', which this machine does not know")]
    [InlineData("Period=day Lateness=1", "must be HH:MM:SS")]
    [InlineData("Period=00:00:01 Lateness=01:00:00", "from 0 to 1000 periods")]
    [InlineData("Lateness=01:00:00", "applies only to events")]
    public async Task Wrong_settings_are_named(string settings, string problem)
    {
        var host = new MemoryBroker(0, _ => "").Host(Scenarios.Adaptive, settings.Split(' '));

        Assert.Contains(problem, (await Assert.ThrowsAsync<OptionsValidationException>(() => host.RunAsync())).Message);
    }

    private static string[] Lines(TillShop shop) =>
        [.. shop.Arrivals(Lateness).Select(sent => sent.Json), TillShop.Tick(shop.End + Lateness)];

    private static List<Decision> DecisionsOf(TillShop shop)
    {
        var plan = Scenarios.Adaptive.Plan();
        var byKey = shop.Transitions.GroupBy(day => day.Key).OrderBy(days => days.Key, StringComparer.Ordinal);
        return
        [
            .. byKey.SelectMany(days =>
                plan.CreateController(days.Key) is var key ? days.Select(day => key.Observe(day)) : []
            ),
        ];
    }

    /// <summary>Virtual time that a worker's threads may schedule on, and that says when they have.</summary>
    private sealed class WatchedScheduler : TestScheduler
    {
        private readonly ConcurrentBag<long> _dueTimes = [];

        public WatchedScheduler(DateTimeOffset start) => AdvanceTo(start.UtcTicks);

        public bool HasWorkAt(DateTimeOffset time) => _dueTimes.Contains(time.UtcTicks);

        public override IDisposable ScheduleAbsolute<TState>(
            TState state,
            long dueTime,
            Func<IScheduler, TState, IDisposable> action
        )
        {
            var scheduled = base.ScheduleAbsolute(state, dueTime, action);
            _dueTimes.Add(dueTime);
            return scheduled;
        }
    }
}
