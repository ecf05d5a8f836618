using System.Reactive.Linq;
using QcdMdp.Control;

namespace QcdMdp.Streaming.Tests;

public class SnapshotTests
{
    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void Saving_and_restoring_after_every_step_changes_no_decision(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        var observations = Pipeline.Simulate(plan, 6, 250);
        var saved = Save(new(plan));
        var decisions = new List<Decision>();
        foreach (var round in observations.Chunk(6))
        {
            var set = ControllerSet.Restore(plan, new MemoryStream(saved));
            decisions.AddRange(round.ToObservable().Control(set).Collect());
            saved = Save(set);
        }

        Assert.Equal(Pipeline.Run(plan, observations).Decisions, decisions);
        Assert.Contains(decisions, decision => decision.Mode == Mode.Probe);
        Assert.Contains(decisions, decision => decision.Alarm);
    }

    // The files were written by release 1.0.0 from the first 40 of these steps. They must never be regenerated.
    [Theory]
    [MemberData(nameof(Scenarios.KindNames), MemberType = typeof(Scenarios))]
    public void A_snapshot_of_version_one_still_opens(string kind)
    {
        var plan = Scenarios.Kinds[kind].Plan();
        Observation[] steps =
        [
            .. Enumerable
                .Range(1, 60)
                .Select(step => new Observation("kept", step, 0, 12, step < 39 ? 12 - (step % 4) : 6)),
        ];
        var path = Repository.File($"tests/Shared/Stored/v1-{kind}.snapshot");
        using var file = File.OpenRead(path);

        var resumed = steps.ToObservable().Control(ControllerSet.Restore(plan, file)).Collect();

        var unbroken = Pipeline.Run(plan, steps).Decisions[40..];
        Assert.Equal(
            unbroken.Select(d => (d.Step, d.Action, d.Mode, d.ChangedAt)),
            resumed.Select(d => (d.Step, d.Action, d.Mode, d.ChangedAt))
        );
        Assert.Equal(unbroken[0].Statistic, resumed[0].Statistic, 1e-9 * Math.Max(1, unbroken[0].Statistic));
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

        var after = Observable
            .Return(Observation.Request("a", 1, 0))
            .Control(ControllerSet.Restore(dearer.Plan(), new MemoryStream(Save(set))))
            .Wait();

        Assert.Equal((before.Statistic, 6), (after.Statistic, after.Action));
        Assert.Contains("belongs to another scenario", Refusal(Scenarios.WithMeans(2, 7).Plan(), Save(set)));
    }

    [Fact]
    public void Any_changed_byte_or_early_end_is_refused()
    {
        var set = new ControllerSet(Scenarios.Kinds["window"].Plan());
        Pipeline.Simulate(set.Plan, 2, 10).ToObservable().Control(set).Collect();
        var saved = Save(set);

        for (var place = 0; place < saved.Length; place++)
        {
            Assert.Contains("damaged", Refusal(set.Plan, saved[..place]));
            Assert.NotEmpty(
                Refusal(set.Plan, [.. saved.Select((value, index) => index == place ? (byte)(value ^ 0x41) : value)])
            );
        }

        saved[6] = 2;
        Assert.Contains("format version 2", Refusal(set.Plan, saved));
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
