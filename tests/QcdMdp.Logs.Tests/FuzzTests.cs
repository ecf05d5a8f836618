using System.Text;
using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs.Tests;

public sealed class FuzzTests : LogTest
{
    /// <summary>Enough of each sample log to be recognised, and few enough to be read quickly.</summary>
    private const int SampleLines = 30;

    [Fact]
    public void A_damaged_date_is_a_day_of_the_calendar_or_no_date()
    {
        string[] samples =
        [
            .. "2024-01-31 31.1.2024 1/31/24 20240131 2024-W05 2024-01 Jan-24 45322 1706659200 2024年1月31日".Split(
                ' '
            ),
            "January 31, 2024",
            "Wed, 31 Jan 2024 9:14 PM",
            "2024-01-31T23:30:00.125-08:00",
        ];

        Fuzzer.OnText(samples, rounds: 30_000, cell =>
            IsDate(cell, DateOrder.DayFirst) | IsDate(cell, DateOrder.MonthFirst)
        );

        static bool IsDate(byte[] cell, DateOrder order)
        {
            var time = DateText.Read(Encoding.UTF8.GetString(cell), order, out _);
            Assert.InRange(time?.Ordinal ?? 0, 0, DateOnly.MaxValue.DayNumber);
            return time is not null;
        }
    }

    [Fact]
    public void A_damaged_number_is_finite_or_no_number()
    {
        string[] samples = ["3", "3,0", "1 234", "1.234,5", "1,234.5", "1'234", "1.2e3", "(3)", "3-", "−3", "１２"];

        Fuzzer.OnText(samples, rounds: 30_000, cell => IsNumber(cell, false) | IsNumber(cell, true));

        static bool IsNumber(byte[] cell, bool decimalComma)
        {
            var number = NumberText.Read(Encoding.UTF8.GetString(cell), decimalComma);
            Assert.True(double.IsFinite(number ?? 0));
            return number is not null;
        }
    }

    [Fact]
    public void A_damaged_log_is_read_or_refused()
    {
        string[] shipped = ["orders.csv", "ledger.csv", "sales.csv", "servers.csv", "transitions.jsonl"];
        string[] samples =
        [
            .. shipped.Select(StartOf),
            "part;Jan-24;Feb-24;Mar-24\nbolt;1,5;2;\nnut;0;7;3\nTotal;1,5;9;3\n",
            "week\tfish\tlamb\n1\t3\t4\n2\t5\t0\n3\t1\t1\n",
        ];

        Fuzzer.OnText(samples, rounds: 1000, Fuzzer.RefusingWith<LogException>(Read));

        void Read(byte[] bytes)
        {
            using var log = Log.Open([Write(bytes, "damaged.csv")]);
            Assert.All(log.Series(), item => Assert.DoesNotContain(item.Demand, units => units < 0));
        }
    }

    [Fact]
    public void A_damaged_stock_list_is_read_or_refused()
    {
        string[] samples = [StartOf("shop-stock.csv"), "key;onHand;due1;due2;fillRate\nCF-101;4;0;6;0,9\n"];
        void Read(byte[] bytes) => StockList.Read(Write(bytes, "stock.csv"), ["CF-101", "CF-102"]);

        Fuzzer.OnText(samples, rounds: 1000, Fuzzer.RefusingWith<LogException>(Read));
    }

    [Fact]
    public void A_damaged_profile_is_used_or_refused()
    {
        var till = Write("Dag,PLU,Hvh,Srt\n2024-01-30,7,2,V\n2024-01-31,7,1,V\n2024-01-31,7,9,L\n");
        var profile = File.ReadAllText(Repository.File("config/logs/till.profile.json"));
        void Read(byte[] bytes) => Log.Open([till], new() { Profile = Write(bytes, "profile.json") }).Dispose();

        Fuzzer.OnText([profile], rounds: 1000, Fuzzer.RefusingWith<LogException>(Read));
    }

    [Theory]
    [InlineData("""{ "version": 1, "name": "\ud800" }""")]
    [InlineData("""{ "version": 1, "nam\ud800": "till" }""")]
    public void A_profile_with_half_of_a_character_is_refused(string profile)
    {
        var options = new LogOptions { Profile = Write(Encoding.UTF8.GetBytes(profile), "profile.json") };

        var refusal = Assert.Throws<LogException>(() => Log.Open([Write("Dag,PLU,Hvh\n2024-01-30,7,2\n")], options));

        Assert.Contains("half of a character", refusal.Message);
    }

    private static string StartOf(string log) =>
        string.Join('\n', File.ReadLines(Repository.File($"config/logs/{log}")).Take(SampleLines));
}
