using System.Reactive;
using System.Reactive.Linq;
using Microsoft.Reactive.Testing;
using QcdMdp.Changes;

namespace QcdMdp.Streaming.Tests;

public class ChangeOperatorTests : ReactiveTest
{
    private static readonly DateTimeOffset Start = new(2026, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Fact]
    public async Task Each_key_is_watched_alone_and_a_bad_record_is_a_notice()
    {
        var records = Enumerable
            .Range(0, 400)
            .SelectMany(minute =>
                new Metric[]
                {
                    new("steady", minute, 1000 + (minute % 3)),
                    minute == 100 ? null : new("jumps", minute, (minute < 300 ? 10 : 50) + (minute % 2)),
                }
            );
        var notices = new List<Notice>();

        var pushed = await records
            .ToObservable()
            .DetectChanges(Read, notices: Observer.Create<Notice>(notices.Add))
            .ToList();
        var pulled = await records
            .ToAsyncEnumerable()
            .DetectChanges(Read)
            .ToListAsync(TestContext.Current.CancellationToken);

        var change = Assert.Single(pushed);
        Assert.Equal(("jumps", Start.AddMinutes(300)), (change.Key, change.Began));
        Assert.InRange(change.Noticed, Start.AddMinutes(301), Start.AddMinutes(306));
        Assert.Equal(10.5, change.Before, tolerance: 0.6);
        Assert.Equal(50.5, change.After, tolerance: 0.6);
        Assert.Equal(pushed, pulled);
        Assert.Equal(NoticeKind.Rejected, Assert.Single(notices).Kind);
    }

    [Fact]
    public async Task A_trend_does_not_jump_where_records_are_missing()
    {
        var random = new Random(1);
        var minutes = Enumerable.Range(0, 1000).Where(minute => minute is < 500 or > 700);

        var changes = await minutes
            .Select(minute => new Metric("disk", minute, (0.1 * minute) + random.NextDouble()))
            .ToObservable()
            .DetectChanges(Read)
            .ToList();

        Assert.Empty(changes);
    }

    [Fact]
    public void Plain_numbers_are_watched_until_the_observer_leaves()
    {
        var scheduler = new TestScheduler();
        var source = scheduler.CreateColdObservable([
            .. Enumerable.Range(0, 700).Select(step => OnNext(step + 1, step is >= 300 and < 600 ? 9.0 : 4)),
        ]);

        var seen = scheduler.Start(() => source.DetectChanges(), disposed: 700);

        Assert.Equal(new SeriesChange(300, 4, 9), Assert.Single(seen.Messages).Value.Value);
        source.Subscriptions.AssertEqual(Subscribe(200, 700));
    }

    private static (string, DateTimeOffset, double) Read(Metric metric) =>
        (metric.Name, Start.AddMinutes(metric.Minute), metric.Value);

    private sealed record Metric(string Name, int Minute, double Value);
}
