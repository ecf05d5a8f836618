using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace QcdMdp.Cli.Tests;

public sealed class RunTests : IDisposable
{
    private const string Sale = """{"key":"a","step":1,"state":0,"action":5,"nextState":3}""";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task With_no_flags_it_finishes_by_itself_from_any_folder()
    {
        var run = await new Running("dotnet", [Program, "run"], _folder.Root).EndsAsync(0);

        var decisions = ReferenceTrace.Decisions(run.Output);
        Assert.Equal(Enumerable.Range(1, 200), decisions.Select(decision => (int)decision.Step));
        Assert.Single(decisions, decision => decision.Alarm);
    }

    [Fact]
    public async Task Flags_beat_the_environment_which_beats_a_settings_file_whose_paths_are_its_own()
    {
        File.Copy(Repository.File("config/machine.json"), _folder["here.json"]);
        var settings = _folder.Write(
            "settings.json",
            """{ "QcdMdp": { "Scenario": "here.json", "Items": 9, "Steps": 9 } }"""
        );

        var run = await new Running(
            "dotnet",
            [Program, "run", "--settings", settings, "--steps", "2"],
            folder: null,
            ("QcdMdp__Items", "3"),
            ("QcdMdp__Steps", "7")
        ).EndsAsync(0);

        Assert.Equal(
            Enumerable.Repeat("sound", 3 * 2),
            ReferenceTrace.Decisions(run.Output).Select(decision => decision.Regime)
        );
    }

    [Fact]
    public async Task Every_error_is_listed_at_once()
    {
        var shop = File.ReadAllText(Repository.File("config/shop.json"));
        var scenario = _folder.Write("s.json", shop.Replace("discount", "discont"));
        string[] addresses = ["--nats-url", "ftp://user:hunter2@x", "--redis", "redis://:hunter2@127.0.0.1:1"];

        var run = await QcdmdpAsync(2, ["run", "--scenario", scenario, "--items", "many", .. addresses]);

        Assert.Contains("--items (QcdMdp:Items) is 'many'", run.Error);
        Assert.Contains("Did you mean 'discount'?", run.Error);
        Assert.Contains("--nats-url (QcdMdp:Nats:Url) is not a NATS address", run.Error);
        Assert.DoesNotContain("hunter2", run.Error);
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task Bad_lines_on_standard_input_are_named_and_the_rest_are_served()
    {
        var tooLong = new string('x', 10_000_000);
        var negativeState = Sale.Replace("\"state\":0", "\"state\":-1");

        using var run = Qcdmdp("run", "--source", "stdin");
        await run.Input.WriteAsync($"junk\n{tooLong}\n{negativeState}\n{Sale}\n");
        await run.EndsAsync(0);

        Assert.Equal(3, Assert.Single(ReferenceTrace.Decisions(run.Output)).State);
        Assert.All(
            [
                "message 1: 'junk' is not valid JSON",
                "message 2: The message is 10000000 bytes",
                "message 3: Key 'a', step 1: state is -1",
            ],
            reason => Assert.Contains(reason, run.Error)
        );
    }

    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task A_signal_drains_and_exits_zero_with_the_state_kept(string signal)
    {
        LongTests.SkipUnlessAsked();
        // A shell that starts tests in the background hands down SIGINT ignored.
        using var first = new Running(
            Tool("env"),
            ["--default-signal=INT", "dotnet", Program, "run", "--source", "stdin", "--state", _folder.Root]
        );
        await first.Input.WriteLineAsync(Sale);
        await Eventually.Holds(() => first.Output.Length > 0);
        var rival = await QcdmdpAsync(2, "run", "--source", "stdin", "--state", _folder.Root);
        Assert.Contains("in use by another worker", rival.Error);
        first.Signal(signal);
        await first.EndsAsync(0, closeInput: false);

        using var second = Qcdmdp("run", "--source", "stdin", "--state", _folder.Root);
        await second.Input.WriteLineAsync(Sale);
        await second.EndsAsync(0);
        Assert.Contains("already at step 1", second.Error);
    }

    [Fact]
    public async Task When_its_reader_goes_away_it_stops_with_a_fault()
    {
        var run = await new Running(
            Tool("bash"),
            ["-o", "pipefail", "-c", "dotnet \"$0\" run --steps 0 | head -1", Program]
        ).EndsAsync(1);

        Assert.Contains("The worker has failed", run.Error);
    }

    [Fact]
    public async Task On_a_terminal_it_shows_the_change_the_probe_the_alarm_and_the_oracle()
    {
        var run = await new Running(
            Tool("script"),
            ["-qec", $"dotnet '{Program}' run --steps 60 --change-at 30 --interval 0 --seed 1", "/dev/null"],
            folder: null,
            ("TERM", "dumb")
        ).EndsAsync(0, closeInput: false);

        Assert.All(["The world changes", "It probes", "Alarm", "after a delay of", "oracle"], text =>
            Assert.Contains(text, run.Output)
        );
        var stepLines = Regex
            .Replace(run.Output, @"\e\[[^a-z]*[a-z]", "")
            .Split('\n')
            .Where(line => Regex.IsMatch(line, @"^ +\d+ "));
        Assert.InRange(stepLines.Max(line => line.TrimEnd().Length), 1, 80);
    }

    [Theory]
    [InlineData("replay config/logs/sales.csv", "Looking back")]
    [InlineData("order config/logs/ledger.csv --fill-rate 0.9", "On hand")]
    public async Task On_a_terminal_a_person_gets_a_table_and_no_json_or_csv(string command, string text)
    {
        string[] arguments = ["-qec", $"dotnet '{Program}' {command}", "/dev/null"];

        var run = await new Running(Tool("script"), arguments, folder: null, ("TERM", "dumb")).EndsAsync(
            0,
            closeInput: false
        );

        Assert.Contains(text, run.Output);
        Assert.DoesNotMatch("\"key\"|key,", run.Output);
    }

    [Fact]
    public async Task Recorded_demand_gives_the_reference_decisions()
    {
        var reference = File.ReadAllText(Repository.RealData("../reference/americano.json"));
        var trace = new ReferenceTrace(JsonNode.Parse(reference));
        var scenario = _folder.Write("s.json", trace.ScenarioJson);
        var demand = Repository.RealData("americano.csv");

        var run = await QcdmdpAsync(0, "run", "--scenario", scenario, "--demand", demand, "--interval", "0");

        trace.AssertMatches(ReferenceTrace.Decisions(run.Output));
    }
}
