using System.Reactive;
using System.Reactive.Linq;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests.Events;

/// <summary>Keys that end.</summary>
public sealed class RetirementTests : TillTest
{
    private readonly ControllerSet _controllers = new(Scenarios.Adaptive.Plan());
    private readonly List<string> _decided = [];

    [Fact]
    public void A_key_with_no_stock_and_no_event_is_forgotten_until_it_is_heard_of_again()
    {
        var periods = Decide(new PeriodOptions { RetireAfter = 2 });

        Send("2026-03-10T08:00Z gone count 1", "2026-03-10T08:00Z kept count 1", "2026-03-10T09:00Z gone sale 1");
        Send("2026-03-15T00:00Z");
        Assert.Equal((1, 1), (periods.Count, _controllers.Count));
        Send("2026-03-15T08:00Z gone receipt 5", "2026-03-16T00:00Z");

        Assert.Equal("gone1 kept1 gone2 kept2 gone3 kept3 kept4 kept5 kept6 gone1", string.Join(' ', _decided));
        Assert.Empty(Notices);
    }

    [Theory]
    [InlineData("2026-03-11T09:00Z a retire 0", "a1")]
    [InlineData("2026-03-11T09:00Z a retire 0, 2026-03-11T08:00Z a sale 1", "a1")]
    [InlineData("2026-03-11T09:00Z a retire 0, 2026-03-11T10:00Z a sale 1", "a1 a2 a3")]
    public void The_event_ends_a_key_whatever_its_stock_unless_a_later_one_follows(string events, string expected)
    {
        Decide(new PeriodOptions());

        Send(["2026-03-10T08:00Z a count 9", .. events.Split(", "), "2026-03-13T00:00Z"]);

        Assert.Equal(expected, string.Join(' ', _decided));
        Assert.Empty(Notices);
    }

    [Fact]
    public void Saved_changes_stay_whole_as_keys_come_and_go()
    {
        var periods = Decide(new PeriodOptions { RetireAfter = 3 });
        var store = new Dictionary<int, byte[]>();
        var random = new Random(1);

        for (var day = 0; day < 200; day++)
        {
            Till.OnNext(
                new StockEvent($"k{random.Next(30)}", Time("2026-01-01T08:00Z").AddDays(day), EventKind.Sale, 1)
            );
            var (head, changed) = periods.SaveChanges();
            changed.ToList().ForEach(key => store[key.Number] = key.State);

            var parts = Enumerable.Range(0, PeriodSet.CountKeys(head)).Select(number => store[number]);
            Assert.Equal(KeyBytes(periods), KeyBytes(PeriodSet.Restore(periods.Options, head, parts)));
            Assert.InRange(periods.Count, 0, 5);
        }
    }

    private static byte[] KeyBytes(PeriodSet periods)
    {
        using var stream = new MemoryStream();
        periods.Save(stream);
        var bytes = stream.ToArray();

        // The head comes first, behind its length. The order of its witnesses is no part of the state.
        return bytes[(sizeof(int) + BitConverter.ToInt32(bytes))..];
    }

    private PeriodSet Decide(PeriodOptions options)
    {
        var notices = Observer.Create<Notice>(Notices.Add);
        var periods = new PeriodSet(options with { Scheduler = Clock, Notices = notices });
        Till.Periods(periods)
            .Control(_controllers, new ControlOptions { Notices = notices })
            .Subscribe(decision => _decided.Add($"{decision.Key}{decision.Step}"));
        return periods;
    }
}
