using static QcdMdp.Tests.SampleSales;

namespace QcdMdp.Tests.Adaptive;

/// <summary>Closures and passing events, as one controller meets them with no word from any other item.</summary>
public class AlarmTests
{
    private static readonly Plan Plan = Scenarios.Adaptive.Plan();

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(5)]
    [InlineData(9)]
    public void A_rise_soon_after_a_fall_is_reported(int daysOfFall)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var decisions = Replay(seed, [(70, 45), (daysOfFall, 2), (50, 200)]);

            Assert.Equal(200, decisions.Last(decision => decision.Alarm).LevelAfter.Value, 30.0);
        }
    }

    [Theory]
    [InlineData(10)]
    [InlineData(20)]
    [InlineData(40)]
    public void Three_days_with_no_sale_raise_no_alarm_and_leave_the_stock_as_it_was(double level)
    {
        for (var seed = 0; seed < 20; seed++)
        {
            var decisions = Replay(seed, [(70, level), (3, 0), (20, level)]);

            Assert.DoesNotContain(decisions[69..80], decision => decision.Alarm);
            Assert.Equal(Stocked(decisions[69]), Stocked(decisions[72]), 1.0);
        }
    }

    [Fact]
    public void Sales_that_stay_at_nothing_are_a_fall_from_their_first_day()
    {
        var alarm = Assert.Single(Replay(seed: 1, [(70, 20), (30, 0)]), decision => decision.Alarm);

        Assert.Equal((71, 0), (alarm.ChangedAt, alarm.LevelAfter));
    }

    [Theory]
    [InlineData(40, true)]
    [InlineData(40, false)]
    [InlineData(8, false)]
    [InlineData(2, true)]
    public void A_new_closing_day_is_learned_within_a_month_and_unlearned_at_once(double level, bool isMarked)
    {
        const int Sunday = 6;
        static bool IsClosed(int day) => day % 7 == Sunday && day / 7 is >= 20 and < 40;
        var item = Series(0, Shop.Poissons(seed: 1, periods: 7 * 44, day => IsClosed(day) ? 0 : level), Day);
        item = item with { Closed = isMarked ? [.. item.Demand.Select((_, day) => IsClosed(day))] : null };

        var decisions = SampleSales.Replay(Plan.CreateController(), item);

        Decision OnEveOf(int week, int weekday) => decisions[(7 * week) + weekday - 1];
        Assert.DoesNotContain(decisions, decision => decision.Alarm);
        Assert.All(Enumerable.Range(24, 16), week => Assert.Equal(0, OnEveOf(week, Sunday).Action));
        Assert.All(Enumerable.Range(24, 16), week => Assert.InRange(Stocked(OnEveOf(week, 0)), level, 3 * level + 2));
        Assert.InRange(Stocked(OnEveOf(43, Sunday)), level, 3 * level + 2);
    }

    [Fact]
    public void Two_weeks_of_holiday_close_no_weekday()
    {
        static bool IsClosed(int day) => day is >= 70 and < 84;
        var item = Series(0, Shop.Poissons(seed: 1, periods: 100, day => IsClosed(day) ? 0 : 20), Day);
        item = item with { Closed = [.. item.Demand.Select((_, day) => IsClosed(day))] };

        var decisions = SampleSales.Replay(Plan.CreateController(), item);

        Assert.All(decisions[70..], decision => Assert.InRange(Stocked(decision), 22, 32));
    }

    [Theory]
    [InlineData(8, Verdict.Passing)]
    [InlineData(60, Verdict.Lasting)]
    public void An_alarm_later_gets_its_verdict(int daysOfRise, Verdict verdict)
    {
        var decisions = Replay(seed: 1, [(100, 20), (daysOfRise, 60), (60 - daysOfRise, 20)]);

        var firstAlarm = decisions.First(decision => decision.Alarm);
        var judged = Assert.Single(decisions, decision => decision.Verdict is not null);
        Assert.Equal(verdict, judged.Verdict);
        Assert.InRange(judged.Step, firstAlarm.Step + 1, firstAlarm.Step + 20);
    }

    private static List<Decision> Replay(int seed, (int Days, double Mean)[] stretches)
    {
        double[] means = [.. stretches.SelectMany(stretch => Enumerable.Repeat(stretch.Mean, stretch.Days))];
        var item = Series(0, Shop.Poissons(seed, means.Length, day => means[day]), Day);
        return SampleSales.Replay(Plan.CreateController(), item);
    }
}
