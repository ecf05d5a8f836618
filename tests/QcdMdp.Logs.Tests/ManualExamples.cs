namespace QcdMdp.Logs.Tests;

/// <summary>The code of docs/logs.md.</summary>
public class ManualExamples
{
    [Fact]
    public void A_ledger_gives_demand_and_observations()
    {
        var path = Repository.File("config/logs/ledger.csv");

        using var log = Log.Open([path]);
        var demandByItem = log.Series();
        var observations = log.Observations().ToList();

        // Two sites with two products each, for 36 months.
        Assert.Equal(4, demandByItem.Count);
        Assert.Equal(4 * 36, observations.Count);
    }
}
