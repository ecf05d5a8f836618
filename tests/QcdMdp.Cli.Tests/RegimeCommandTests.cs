using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

/// <summary>Recurring regimes through the program: <c>fit</c> from transitions, and what takes its scenario.</summary>
public sealed class RegimeCommandTests : IDisposable
{
    private const string Sample = "config/servers.json";
    private const string SampleLog = "config/logs/servers.csv";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_sample_log_gives_back_the_regimes_that_made_it()
    {
        var fit = await QcdmdpAsync(0, "fit", SampleLog, "--scenario", Sample);
        var replay = await QcdmdpAsync(0, "replay", SampleLog, "--scenario", _folder.Write("fitted.json", fit.Output));

        var scenario = JsonNode.Parse(fit.Output);
        Assert.Equal(("4 servers", 0.98), ((string)scenario["actions"][2], (double)scenario["discount"]));
        Assert.Equal(0.01, (double)scenario["regimeTransitions"][0][1], 0.003);
        Assert.Equal(0.025, (double)scenario["regimeTransitions"][1][0], 0.006);
        Assert.Contains("held out", fit.Error);
        Assert.DoesNotMatch("units|stock|holding", fit.Error + replay.Error);
        Assert.Equal(10_000, ReferenceTrace.Decisions(replay.Output).Length);
    }

    [Fact]
    public async Task Evaluate_reports_both_bounds()
    {
        LongTests.SkipUnlessAsked();
        var run = await QcdmdpAsync(0, "evaluate", Sample, "--json", "--report", _folder["page.html"]);

        var figures = JsonNode.Parse(run.Output)[0];
        Assert.InRange((double)figures["upperBound"] / (double)figures["lowerBound"], 1, 1.001);
        Assert.InRange((double)figures["policies"]["oracle"]["cost"], 0, (double)figures["lowerBound"]);
    }

    [Fact]
    public async Task A_ledger_gives_as_many_regimes_as_are_asked_for()
    {
        var fit = await QcdmdpAsync(0, "fit", "config/logs/ledger.csv", "--regimes", "2");

        Assert.Equal(2, Scenario.Parse(fit.Output).RegimeTransitions.Count);
        Assert.Contains("4 of 144 periods sold out", fit.Error);
    }

    [Theory]
    [InlineData(5000, "", "The log has no rewards")]
    [InlineData(20, ",-1", "too short to fit: it has 20 transitions")]
    public async Task A_log_that_cannot_be_fitted_is_refused(int rows, string reward, string message)
    {
        var header = reward == "" ? "step,state,action,nextState\n" : "step,state,action,nextState,reward\n";
        var lines = Enumerable.Range(1, rows).Select(step => $"{step},0,{step % 2},0{reward}\n");

        var run = await QcdmdpAsync(2, "fit", _folder.Write("log.csv", header + string.Concat(lines)));

        Assert.Contains(message, run.Error);
        Assert.Empty(run.Output);
    }
}
