using System.Reactive;
using System.Reactive.Linq;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Events;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Streaming.Tests;

/// <summary>The code of the manual that needs only the operators.</summary>
public class ManualExamples : ReactiveTest
{
    private readonly Plan _plan = Scenario.Load(Repository.File("config/shop.json")).Plan();

    [Fact]
    public void Stock_outs_start_a_probe()
    {
        var scheduler = new TestScheduler();
        var observations = scheduler.CreateHotObservable(
            OnNext(300, new Observation("sku-1", 1, 0, 5, 0)),
            OnNext(400, new Observation("sku-1", 2, 0, 5, 0))
        );

        var decisions = scheduler.Start(() => observations.Control(_plan).Select(decision => decision.Mode));

        Assert.Equal([OnNext(300, Mode.Nominal), OnNext(400, Mode.Probe)], decisions.Messages);
    }

    [Fact]
    public void A_quiet_till_is_reported_after_an_hour()
    {
        var scheduler = new TestScheduler();
        var notices = new List<Notice>();
        var options = new ControlOptions
        {
            Notices = Observer.Create<Notice>(notices.Add),
            SilentAfter = TimeSpan.FromHours(1),
            Scheduler = scheduler,
        };
        using var run = Observable
            .Never<Observation>()
            .StartWith(Observation.Request("sku-1", 0, 0))
            .Control(_plan, options)
            .Subscribe();

        scheduler.AdvanceBy(TimeSpan.FromMinutes(75).Ticks);

        Assert.Equal(NoticeKind.Silent, Assert.Single(notices).Kind);
    }

    [Fact]
    public void A_surge_in_a_simulated_year_is_found_within_two_weeks()
    {
        var scheduler = new TestScheduler();
        var year = new SimulationOptions
        {
            Steps = 365,
            Interval = TimeSpan.FromDays(1),
            Changes = [(200, "surge")],
        };
        var alarms = new List<long>();
        SimulatedFeed
            .Drive(_plan.Scenario, observations => observations.Control(_plan), year, scheduler)
            .Where(step => step.Decision.Alarm)
            .Subscribe(step => alarms.Add(step.Decision.Step));

        scheduler.Start();

        Assert.InRange(Assert.Single(alarms), 200, 214);
    }

    [Fact]
    public void State_is_saved_and_restored()
    {
        var plan = _plan;
        var observations = Observable.Return(new Observation("sku-1", 1, 0, 5, 0));
        var stream = new MemoryStream();

        var controllers = new ControllerSet(plan);
        var decisions = observations.Control(controllers).Subscribe(decision => Console.WriteLine(decision.Action));
        controllers.Save(stream);
        stream.Position = 0;
        var restored = ControllerSet.Restore(plan, stream);

        Assert.Equal(1, restored.Count);
        decisions.Dispose();
    }

    [Fact]
    public async Task A_record_of_your_own_comes_back_with_its_decision()
    {
        var plan = _plan;
        var messages = new[] { (Offset: 7, Body: new Observation("sku-1", 1, 0, 5, 3)) }.ToAsyncEnumerable();
        var answers = new Dictionary<int, string>();

        await foreach (var (message, decision, notice) in messages.Control(plan, message => message.Body))
        {
            answers[message.Offset] = decision is { } advice ? $"order {advice.Action}" : notice.Reason;
        }

        Assert.Equal("order 2", answers[7]);
    }

    [Fact]
    public void One_keys_state_lives_in_a_store_of_your_own()
    {
        var plan = _plan;
        var observation = new Observation("sku-1", 1, 0, 5, 3);
        var store = new Dictionary<string, byte[]>();

        var controller = store.TryGetValue(observation.Key, out var saved)
            ? plan.RestoreController(observation.Key, saved)
            : plan.CreateController(observation.Key);
        if (controller.TryReceive(observation, notices: null, out var decision))
        {
            store[observation.Key] = controller.Save();
        }

        Assert.Equal(decision.Statistic, plan.RestoreController("sku-1", store["sku-1"]).Statistic);
    }

    [Fact]
    public void Events_become_orders()
    {
        var plan = _plan;
        var paris = TimeZoneInfo.FindSystemTimeZoneById("Europe/Paris");
        var morning = new DateTimeOffset(2026, 3, 10, 8, 0, 0, TimeSpan.Zero);
        StockEvent[] events = [new("jam", morning, EventKind.Count, 5), new("jam", morning, EventKind.Sale, 2)];
        var till = events.ToObservable();
        var decisions = new List<Decision>();

        var options = new PeriodOptions { TimeZone = paris, Lateness = TimeSpan.FromHours(1) };
        using var orders = till.Periods(options).Control(plan).Subscribe(decisions.Add);

        Assert.Equal(2, Assert.Single(decisions).Action);
    }

    [Fact]
    public void An_autoscaler_follows_the_load()
    {
        var plant = new DrivenPlant<double, int>(
            actions: queue => Enumerable.Range(1, 10),
            step: (queue, servers, load) =>
            {
                var waiting = Math.Max(0, queue + load - (10 * servers)); // a server does 10 jobs a step
                return (waiting, servers + (0.5 * waiting)); // the next state, and the cost
            }
        );

        // A metric a minute, in virtual time. After an hour, the load goes from 18 to 57.
        var clock = new TestScheduler();
        var metrics = Observable
            .Interval(TimeSpan.FromMinutes(1), clock)
            .Select(minute => new
            {
                Service = "web",
                Queue = 0.0,
                Load = minute < 60 ? 18.0 : 57.0,
            });
        var servers = 0;
        using var scaling = metrics
            .Control(plant, metric => (metric.Service, metric.Queue, metric.Load))
            .Where(result => result.Decision.HasAction)
            .Subscribe(result => servers = result.Decision.Action);
        clock.AdvanceBy(TimeSpan.FromHours(1).Ticks);
        Assert.Equal(2, servers);
        clock.AdvanceBy(TimeSpan.FromHours(1).Ticks);
        Assert.Equal(6, servers);
    }

    [Theory]
    [InlineData("README.md")]
    [InlineData("docs/testing.md")]
    [InlineData("docs/library.md")]
    [InlineData("docs/events.md")]
    [InlineData("docs/logs.md")]
    public void The_manuals_code_is_code_that_is_compiled(string page)
    {
        static string Squeezed(string code) => string.Concat(code.Where(letter => !char.IsWhiteSpace(letter)));
        string[] sources =
        [
            "tests/QcdMdp.Example/Program.cs",
            "tests/QcdMdp.Streaming.Tests/ManualExamples.cs",
            "tests/QcdMdp.Embedding.Tests/ManualExamples.cs",
            "tests/QcdMdp.Logs.Tests/ManualExamples.cs",
        ];
        var compiled = Squeezed(string.Concat(sources.Select(Repository.File).Select(File.ReadAllText)));

        var afterEachOpening = File.ReadAllText(Repository.File(page)).Split("```csharp")[1..];

        Assert.NotEmpty(afterEachOpening);
        Assert.All(afterEachOpening, text => Assert.Contains(Squeezed(text.Split("```")[0]), compiled));
    }
}
