using System.Reactive.Linq;
using Microsoft.Reactive.Testing;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Tests;

public class TradingDayTests
{
    /// <summary>In Paris, the clocks go forward in the night to 29 March 2026.</summary>
    [Fact]
    public async Task A_night_is_one_period_also_when_the_clocks_change()
    {
        static DateTimeOffset At(int day, int hour, int offset) =>
            new(2026, 3, day, hour, 0, 0, TimeSpan.FromHours(offset));
        StockEvent[] events =
        [
            new("gin", At(28, 18, 1), EventKind.Count, 50),
            new("gin", At(28, 23, 1), EventKind.Sale, 3),
            new("gin", At(29, 4, 2), EventKind.Sale, 4),
            new("gin", At(29, 5, 2), EventKind.Sale, 1),
        ];
        var options = new PeriodOptions
        {
            TimeZone = TimeZoneInfo.FindSystemTimeZoneById("Europe/Paris"),
            DayStarts = new(5, 0),
            Scheduler = new TestScheduler(),
        };

        var periods = await events.ToObservable().Periods(options).Where(period => period.Action is not null).ToList();

        Assert.Equal(
            [(At(28, 5, 1), 43), (At(29, 5, 2), 42)],
            periods.Select(period => (period.Time.Value, period.NextState.Value))
        );
    }
}
