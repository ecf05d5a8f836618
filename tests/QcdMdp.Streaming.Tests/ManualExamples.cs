using System.Reactive;
using System.Reactive.Linq;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Simulation;

namespace QcdMdp.Streaming.Tests;

/// <summary>The code of docs/testing.md and docs/library.md.</summary>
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

    [Theory]
    [InlineData("README.md", "tests/QcdMdp.Example/Program.cs")]
    [InlineData("docs/testing.md", "tests/QcdMdp.Streaming.Tests/ManualExamples.cs")]
    [InlineData("docs/library.md", "tests/QcdMdp.Streaming.Tests/ManualExamples.cs")]
    public void The_manuals_code_is_code_that_is_compiled(string page, string source)
    {
        static string Squeezed(string code) => string.Concat(code.Where(c => !char.IsWhiteSpace(c)));
        var blocks = File.ReadAllText(Repository.File(page))
            .Split("```csharp")
            .Skip(1)
            .Select(block => block.Split("```")[0])
            .ToArray();

        Assert.NotEmpty(blocks);
        Assert.All(blocks, block =>
            Assert.Contains(Squeezed(block), Squeezed(File.ReadAllText(Repository.File(source))))
        );
    }
}
