using System.Reactive.Linq;
using QcdMdp.Control;

namespace QcdMdp.Streaming.Tests;

public class SnapshotTests
{
    /// <summary>How many of <see cref="FixtureSteps"/> the stored snapshots hold.</summary>
    private const int StoredSteps = 40;

    /// <summary>The version follows the six letters that mark a snapshot.</summary>
    private const int PlaceOfVersion = 6;

    private static readonly Observation[] FixtureSteps =
    [
        .. Enumerable
            .Range(1, 60)
            .Select(step => new Observation("kept", step, 0, 12, step < 39 ? 12 - (step % 4) : 6)),
    ];

    public static MatrixTheoryData<int, string> VersionsAndKinds =>
        new([1, 2], ["shiryaev", "cusum", "mixture", "glr", "window", "lead-time"]);

    public static MatrixTheoryData<int, string> VersionsAndAdaptiveKinds =>
        new([1, 2, 3], ["adaptive", "adaptive-lead-time"]);

    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void Saving_and_restoring_after_every_step_changes_no_decision(string kind)
    {
        const int Items = 6;
        var plan = Scenarios.Kinds[kind].Plan();
        var observations = Pipeline.Simulate(plan, Items, steps: 250);
        var saved = Save(new(plan));
        var decisions = new List<Decision>();
        foreach (var round in observations.Chunk(Items))
        {
            var set = ControllerSet.Restore(plan, new MemoryStream(saved));
            decisions.AddRange(round.ToObservable().Control(set).Collect());
            saved = Save(set);
        }

        Assert.Equal(Pipeline.Run(plan, observations).Decisions, decisions);
        Assert.Contains(decisions, decision => decision.Mode == Mode.Probe);
        Assert.Contains(decisions, decision => decision.Alarm);
    }

    [Theory]
    [MemberData(nameof(VersionsAndKinds))]
    public void A_stored_snapshot_still_opens(int version, string kind)
    {
        static (long, int, Mode, long?) Advice(Decision decision) =>
            (decision.Step, decision.Action, decision.Mode, decision.ChangedAt);

        var plan = Scenarios.Kinds[kind].Plan();
        using var file = File.OpenRead(SeasonalFixture.Stored($"v{version}-{kind}.snapshot"));

        var resumed = FixtureSteps.ToObservable().Control(ControllerSet.Restore(plan, file)).Collect();

        var unbroken = Pipeline.Run(plan, FixtureSteps).Decisions[StoredSteps..];
        Assert.Equal(unbroken.Select(Advice), resumed.Select(Advice));
        Assert.Equal(unbroken[0].Statistic, resumed[0].Statistic, 1e-9 * Math.Max(1, unbroken[0].Statistic));
    }

    // The adaptive controller's advice may get better, so what an earlier release learned need not give the same
    // orders.
    [Theory]
    [MemberData(nameof(VersionsAndAdaptiveKinds))]
    public void A_stored_adaptive_snapshot_keeps_its_level_and_the_shift_that_it_suspected(int version, string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        using var file = File.OpenRead(SeasonalFixture.Stored($"v{version}-{kind}.snapshot"));

        var resumed = FixtureSteps.ToObservable().Control(ControllerSet.Restore(plan, file)).Collect();

        // Sales went from 0, 1, 2 and 3 in turn to 6, at step 39.
        var alarm = Assert.Single(resumed, decision => decision.Alarm);
        Assert.InRange(alarm.Step, 42, 43);
        Assert.InRange(alarm.ChangedAt.Value, 39, 40);
        Assert.Equal(1.5, alarm.LevelBefore.Value, 0.25);
        Assert.InRange(resumed[0].Forecast.Value, 3, 6.5);
    }

    [Theory]
    [InlineData("v1", 1)]
    [InlineData("v2", 2)]
    [InlineData("v3", 3)]
    [InlineData("v4", 4)]
    [InlineData("r11", 4)]
    public void A_stored_snapshot_keeps_its_season_and_its_orders_on_the_way(string writer, int version)
    {
        var plan = Scenario.Load(SeasonalFixture.ScenarioPath).Plan();
        using var file = File.OpenRead(SeasonalFixture.Stored($"{writer}-seasonal.snapshot"));

        var set = ControllerSet.Restore(plan, file);

        SeasonalFixture.AssertCarriesOn(version, SeasonalFixture.NextSteps.ToObservable().Control(set).Collect());
    }

    [Fact]
    public void New_costs_and_thresholds_keep_what_was_learned_but_new_regimes_are_refused()
    {
        var set = new ControllerSet(Scenarios.Paper.Plan());
        var before = Observable.Return(new Observation("a", 1, 0, 5, 0)).Control(set).Wait();
        var dearer = Scenarios.Paper with
        {
            Inventory = Scenarios.Paper.Inventory with { ShortageCost = 900 },
            Controller = new() { Type = ControllerType.SingleThreshold, AlarmThreshold = 50 },
        };

        var restored = ControllerSet.Restore(dearer.Plan(), new MemoryStream(Save(set)));
        var after = Observable.Return(Observation.Request("a", 1, 0)).Control(restored).Wait();

        Assert.Equal((before.Statistic, 6), (after.Statistic, after.Action));
        Assert.Contains("belongs to another scenario", Refusal(Scenarios.WithMeans(2, 7).Plan(), Save(set)));
    }

    [Fact]
    public void Any_changed_byte_or_early_end_is_refused()
    {
        var set = new ControllerSet(Scenarios.Kinds["window"].Plan());
        Pipeline.Simulate(set.Plan, items: 2, steps: 10).ToObservable().Control(set).Collect();
        var saved = Save(set);

        for (var place = 0; place < saved.Length; place++)
        {
            var changed = saved.ToArray();
            changed[place] ^= 0x41;
            Assert.Contains("damaged", Refusal(set.Plan, saved[..place]));
            Assert.NotEmpty(Refusal(set.Plan, changed));
        }

        saved[PlaceOfVersion] = 3;
        Assert.Contains("format version 3", Refusal(set.Plan, saved));
    }

    private static string Refusal(Plan plan, byte[] bytes) =>
        Assert.Throws<StateException>(() => ControllerSet.Restore(plan, new MemoryStream(bytes))).Message;

    private static byte[] Save(ControllerSet set)
    {
        using var stream = new MemoryStream();
        set.Save(stream);
        return stream.ToArray();
    }
}
