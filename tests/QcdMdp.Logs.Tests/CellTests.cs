using System.Globalization;
using CsCheck;
using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Tests;

public sealed class CellTests : LogTest
{
    [Fact]
    public void Dates_survive_every_format()
    {
        var formats = Gen.OneOf(
            "yyyy-MM-dd",
            "yyyy/M/d",
            "d.M.yyyy",
            "dd-MMM-yy",
            "MMMM d, yyyy",
            "ddd, d MMM yyyy h:mm tt",
            "ddd MMM d HH:mm:ss yyyy",
            "yyyy-MM-ddT23:30:00-08:00"
        );
        Gen.Select(Gen.Int[0, 30_000], formats).Seeded().Sample(AssertSurvives, iter: 1000);

        static void AssertSurvives(int daysSince1975, string format)
        {
            var day = new DateTime(1975, 1, 1).AddDays(daysSince1975);
            var text = day.ToString(format, CultureInfo.InvariantCulture);
            Assert.Equal(DateOnly.FromDateTime(day).DayNumber, DateText.Read(text, DateOrder.DayFirst, out _)?.Ordinal);
        }
    }

    [Fact]
    public void Weeks_are_ISO_weeks()
    {
        Gen.Select(Gen.Int[1990, 2060], Gen.Int[1, 52]).Seeded().Sample(StartsOnIsoMonday);

        static bool StartsOnIsoMonday(int year, int week)
        {
            var monday = DateOnly.FromDateTime(ISOWeek.ToDateTime(year, week, DayOfWeek.Monday));
            return DateText.Read($"{year}-W{week:00}")?.Ordinal == monday.DayNumber;
        }
    }

    [Theory]
    [InlineData("1,234.5", 1234.5, null)]
    [InlineData("1.234,5", null, 1234.5)]
    [InlineData("1,234", 1234.0, 1.234)]
    [InlineData("0,234", null, 0.234)]
    [InlineData("1 234", 1234.0, 1234.0)]
    [InlineData("1.2e1", 12.0, null)]
    [InlineData("(3)", -3.0, -3.0)]
    [InlineData("１２", 12.0, 12.0)]
    [InlineData("12 34", null, null)]
    [InlineData("1e999", null, null)]
    public void Numbers_have_a_reading_for_each_decimal_mark(string text, double? point, double? comma) =>
        Assert.Equal(
            (point, comma),
            (NumberText.Read(text, decimalComma: false), NumberText.Read(text, decimalComma: true))
        );

    [Fact]
    public void The_last_date_of_a_long_column_settles_its_order()
    {
        var ambiguousRows = string.Concat(Enumerable.Range(0, 25_000).Select(i => $"01/02/2024,i{i},1|"));
        using var log = Open($"date,item,sold|{ambiguousRows}01/13/2024,i0,1");
        Assert.Equal((new DateOnly(2024, 1, 2), "month-first"), (log.Summary.First, log.Summary.Reading["dates"]));
    }

    [Fact]
    public void Dates_with_two_readings_need_the_flag()
    {
        const string Text = "date,sold|01/02/2024,1|01/03/2024,2";
        Assert.Matches("line 2: '01/02/2024'.*\\n +--date-order", Refusal(Text));
        using var months = Open(Text, new() { DateOrder = DateOrder.DayFirst });
        using var days = Open(Text, new() { DateOrder = DateOrder.MonthFirst });
        Assert.Equal((LogPeriod.Month, LogPeriod.Day), (months.Summary.Period, days.Summary.Period));
    }

    [Fact]
    public void Numbers_with_two_readings_need_another_number_or_the_flag()
    {
        const string Text = "week;sold;price|1;1.200;3";
        Assert.Matches("line 2: '1.200'.*\\n +--decimal-comma", Refusal(Text));
        using var shown = Open(Text + ",50");
        using var told = Open(Text, new() { DecimalComma = false });
        Assert.Equal((1200, 1), (shown.Summary.Units, told.Summary.Units));
    }
}
