using Microsoft.Reactive.Testing;

namespace QcdMdp.Streaming.Tests;

/// <summary>Saving, a change of plan and eviction, while steps go on.</summary>
public class BusySetTests
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    private readonly ControllerSet _set = new(Plan);
    private readonly TestScheduler _clock = new();
    private readonly Dictionary<string, byte[]> _store = [];

    [Fact]
    public void Steps_go_on_during_a_save_which_holds_the_state_of_its_start()
    {
        string[] keys = [.. Enumerable.Range(0, 5000).Select(key => $"k{key}")];
        Array.ForEach(keys, key => Step(key, 1));
        var before = keys.Select(_set.SaveKey).ToArray();
        var step = 1;
        using var disk = new SlowDisk(() =>
            OnAnotherThread(() =>
            {
                step++;
                Assert.All(keys, key => Assert.True(Step(key, step)));
            })
        );

        _set.Save(disk);

        var restored = ControllerSet.Restore(Plan, new MemoryStream(disk.ToArray()));
        Assert.True(step > 3);
        Assert.Equal(before, keys.Select(restored.SaveKey));
        Assert.All(keys, key => Assert.Equal(step, Plan.RestoreController(key, _set.SaveKey(key)).LastStep));
    }

    [Fact]
    public void A_key_that_slept_through_two_plans_wakes_under_the_last()
    {
        Plan WithShortage(double cost) =>
            (Scenarios.Paper with { Inventory = Scenarios.Paper.Inventory with { ShortageCost = cost } }).Plan();
        Step("a", 1);
        var next = new Observation("a", 2, 3, 2, 3);
        var expected = WithShortage(9000).RestoreController("a", _set.SaveKey("a")).Observe(next);

        _set.ChangePlan(WithShortage(2));
        _set.ChangePlan(WithShortage(9000));
        _set.TryReceive(next, notices: null, out var decision);

        Assert.Equal(expected, decision);
        Assert.True(decision.Action > 2);
    }

    [Fact]
    public void An_idle_key_is_saved_and_let_go_and_comes_back_as_it_was()
    {
        using var eviction = _set.EvictIdle(Options());
        Step("idle", 1);
        Step("busy", 1);
        _clock.AdvanceBy(Hour.Ticks - 1);
        Step("busy", 2);
        Assert.Equal(2, _set.Count);

        _clock.AdvanceBy((Hour.Ticks / 4) + 1);

        Assert.Equal(["busy"], _set.GetKeys());
        Assert.False(Step("idle", 1));
        Assert.True(Step("idle", 2));
        Step("never idle", 1);
        Step("never idle", 2);
        Assert.Equal(StatisticOf("never idle"), StatisticOf("idle"));
    }

    [Fact]
    public void A_key_stays_if_it_cannot_be_saved_or_is_used_meanwhile()
    {
        void Save(string key, byte[] state) =>
            OnAnotherThread(key == "used" ? () => Step(key, 2) : () => throw new IOException("The disk is full."));
        using var eviction = _set.EvictIdle(Options() with { Save = Save });
        Step("used", 1);
        Step("unsaved", 1);

        _clock.AdvanceBy(Hour.Ticks * 5 / 4);

        Assert.Equal(2, _set.Count);
    }

    [Fact]
    public void A_key_whose_state_cannot_be_loaded_is_rejected_and_not_started_afresh()
    {
        _store["a"] = [1, 2, 3];
        using var eviction = _set.EvictIdle(Options());
        var notices = _clock.CreateObserver<Notice>();

        Assert.False(_set.TryReceive(new("a", 7, 3, 2, 3), notices, out _));

        Assert.Contains("could not be loaded", Assert.Single(notices.Messages).Value.Value.Reason);
        Assert.True(Step("b", 1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_key_that_was_retired_or_removed_does_not_come_back_from_the_store(bool isRemoved)
    {
        using var eviction = _set.EvictIdle(Options());
        Step("a", 9);
        _clock.AdvanceBy(2 * Hour.Ticks);

        Assert.False(
            isRemoved
                ? _set.Remove("a")
                : _set.TryReceive(new Observation { Key = "a", Retire = true }, notices: null, out _)
        );
        _clock.AdvanceBy(2 * Hour.Ticks);

        Assert.True(Step("a", 1));
    }

    // If the set's lock were held, this would never end.
    private static void OnAnotherThread(Action work) => Assert.True(Task.Run(work).Wait(TimeSpan.FromMinutes(1)));

    private EvictionOptions Options() =>
        new()
        {
            IdleAfter = Hour,
            Scheduler = _clock,
            Save = (key, state) => _store[key] = state,
            Load = _store.GetValueOrDefault,
        };

    private bool Step(string key, long step) => _set.TryReceive(new(key, step, 3, 2, 3), notices: null, out _);

    private double StatisticOf(string key) => Plan.RestoreController(key, _set.SaveKey(key)).Statistic;

    private sealed class SlowDisk(Action duringWrite) : MemoryStream
    {
        public override void Write(byte[] buffer, int offset, int count)
        {
            duringWrite();
            base.Write(buffer, offset, count);
        }
    }
}
