namespace QcdMdp.Logs.Tests;

public sealed class RealLogTests
{
    [Theory]
    [InlineData("carparts.csv", LogLayout.ItemsDown, 2674, 51, 66_194, 0)]
    [InlineData("hospital.csv", LogLayout.ItemsDown, 767, 84, 17_215_990, 0)]
    [InlineData("weekly-sales.csv", LogLayout.ItemsDown, 811, 52, 375_287, 0)]
    [InlineData("restaurant.csv", LogLayout.ItemsAcross, 7, 765, 95_429, 0)]
    [InlineData("coffee.csv", LogLayout.Transactions, 8, 381, 3636, 0)]
    [InlineData("vending.csv", LogLayout.Transactions, 170, 242, 6527, 4)]
    [InlineData("jewelry.csv", LogLayout.ItemsDown, 314, 124, 4_114_476, 0)]
    [InlineData("grocery.csv", LogLayout.ItemsDown, 275, 1913, 889_122, 0)]
    [InlineData("americano.csv", LogLayout.Sales, 1, 388, 578, 0)]
    public void Public_logs_are_read_with_no_flags(
        string file,
        LogLayout layout,
        int items,
        long periods,
        long units,
        long rejected
    )
    {
        using var log = Log.Open([Repository.RealData(file)]);
        Assert.Equal(
            (layout, items, periods, units, rejected),
            (log.Layout, log.Summary.Items, log.Summary.Periods, log.Summary.Units, log.Summary.RejectedRows)
        );
    }

    [Theory]
    [InlineData("ledger.csv", LogLayout.Ledger, 4, 36)]
    [InlineData("orders.csv", LogLayout.Transactions, 3, 28)]
    [InlineData("sales.csv", LogLayout.Sales, 5, 210)]
    [InlineData("transitions.jsonl", LogLayout.Transitions, 3, 60)]
    public void The_samples_have_no_bad_rows(string file, LogLayout layout, int items, long periods)
    {
        using var log = Log.Open([Repository.File($"config/logs/{file}")], new() { Strict = true });
        Assert.Equal((layout, items, periods), (log.Layout, log.Series().Count, log.Summary.Periods));
    }
}
