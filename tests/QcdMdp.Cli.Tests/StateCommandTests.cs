using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

/// <summary>The commands under <c>state</c>, on a folder.</summary>
public sealed class StateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string State => _folder["state"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task While_the_worker_runs_a_key_is_explained_backed_up_and_reset()
    {
        LongTests.SkipUnlessAsked();
        using var worker = Qcdmdp(
            "run",
            "--source",
            "stdin",
            "--state",
            State,
            "--scenario",
            "config/paper/n20-p100.json"
        );
        var last = await DecideAsync(worker, new("b", 1, 0, 5, 3), new("a", 1, 0, 5, 0), new("a", 2, 0, 5, 0));

        var listed = JsonNode
            .Parse((await QcdmdpAsync(0, "state", "show", "--state", State, "--json")).Output)
            .AsArray();
        var explained = await QcdmdpAsync(0, "state", "show", "a", "--state", State);
        await QcdmdpAsync(0, "state", "backup", _folder["backup"], "--state", State);
        var reset = await QcdmdpAsync(0, "state", "reset", "a", "--state", State);
        var afresh = await DecideAsync(worker, new Observation("a", 1, 0, 5, 0));

        Assert.Equal(
            [("a", 2, "probe"), ("b", 1, "nominal")],
            listed.Select(key => ((string)key["key"], (int)key["step"], (string)key["mode"]))
        );
        Assert.Contains($"Its advice is to order {last.Action}, which is chosen to find out", explained.Output);
        Assert.Contains("has been returned to its start", reset.Output);

        // P(demand ≥ 5) is 15/20 after the change, and 1 − 7e⁻² before it.
        Assert.Equal(0.75 / (1 - (7 * Math.Exp(-2))) / 0.99, afresh.Statistic, 1e-9);
        Assert.Contains(
            "'a' is at step 2",
            (await QcdmdpAsync(0, "state", "show", "a", "--state", _folder["backup"])).Output
        );
        Assert.Contains("is in use by a worker", (await QcdmdpAsync(2, "state", "copy", State, _folder["copy"])).Error);
        Assert.Contains(
            "is not empty",
            (await QcdmdpAsync(2, "state", "backup", _folder["backup"], "--state", State)).Error
        );
    }

    [Fact]
    public async Task The_clock_of_release_1_1_is_shown_and_put_back_and_its_held_event_and_a_key_are_dropped()
    {
        LongTests.SkipUnlessAsked();
        Directory.CreateDirectory(State);
        File.Copy(SeasonalFixture.Stored("r11-held-state.db"), Path.Combine(State, "state.db"));
        string[] clock = ["state", "clock", "--state", State];
        var before = await QcdmdpAsync(0, clock);
        using var worker = Qcdmdp(
            "run",
            "--source",
            "stdin",
            "--state",
            State,
            "--scenario",
            "config/adaptive.json",
            "--period",
            "day"
        );
        await worker.SaysAsync("Started on");

        Assert.Contains("no held event has that key", (await QcdmdpAsync(2, [.. clock, "--drop", "ham"])).Error);
        Assert.Contains("has not passed that", (await QcdmdpAsync(2, [.. clock, "--put-back", "now"])).Error);
        var after = await QcdmdpAsync(0, [.. clock, "--drop", "jam", "--put-back", "2026-03-10T12:00Z", "--json"]);
        await QcdmdpAsync(0, "state", "remove", "jam", "--state", State);
        await worker.Input.WriteLineAsync("""{"event":"tick","time":"2026-03-11T00:00:00Z"}""");

        Assert.Matches(
            @"Events have reached 2026-03-11 10:00:00Z[\s\S]*jam.*2026-04-01.*sale[\s\S]*1 event held",
            before.Output
        );
        var report = JsonNode.Parse(after.Output);
        Assert.Equal(("2026-03-10T12:00:00+00:00", 0), ((string)report["eventTime"], report["held"].AsArray().Count));

        // The 10th is decided again, as step 2, and the 11 that were dated on the 11th are sold in it.
        var decision = Assert.Single(ReferenceTrace.Decisions((await worker.EndsAsync(0)).Output));
        Assert.Equal(("milk", 2, 20), (decision.Key, decision.Step, decision.State));
    }

    [Fact]
    public async Task A_reset_with_no_worker_waits_for_the_next_and_the_advice_shown_is_the_last_given()
    {
        string[] run = ["run", "--source", "stdin", "--state", State, "--scenario", SeasonalFixture.ScenarioPath];
        using var first = Qcdmdp(run);
        var last = await DecideAsync(
            first,
            [.. Enumerable.Range(1, 9).Select(step => new Observation("a", step, 5, 10, 5))]
        );
        await first.EndsAsync(0);

        var shown = JsonNode.Parse((await QcdmdpAsync(0, "state", "show", "a", "--state", State, "--json")).Output)[0];
        var reset = await QcdmdpAsync(0, "state", "reset", "a", "--state", State);
        using var second = Qcdmdp(run);

        Assert.Equal(
            (last.Action, last.UpTo, last.Forecast),
            ((int)shown["action"], (int)shown["upTo"], (double)shown["forecast"])
        );
        Assert.Contains("No worker is at work", reset.Output);
        Assert.Equal(1, (await DecideAsync(second, new Observation("a", 1, 5, 10, 5))).Step);
    }

    [Theory]
    [InlineData("missing", "does not exist")]
    [InlineData("damaged", "is damaged")]
    [InlineData("newer", "format version 99")]
    public async Task Each_command_refuses_a_store_that_it_cannot_use_and_changes_nothing(string harm, string message)
    {
        // SQLite keeps the format's version in the last of bytes 60 to 63.
        const int PlaceOfVersion = 63;
        var bytes = File.ReadAllBytes(SeasonalFixture.Stored("v2-state.db"));
        bytes[PlaceOfVersion] = 99;
        if (harm != "missing")
        {
            Directory.CreateDirectory(State);
            File.WriteAllBytes(Path.Combine(State, "state.db"), harm == "newer" ? bytes : bytes[..50]);
        }

        var before = Contents();

        string[][] commands =
        [
            ["show"],
            ["backup", _folder["target"]],
            ["reset", "kept"],
            ["copy", State, _folder["target"]],
        ];
        foreach (var command in commands)
        {
            Assert.Contains(message, (await QcdmdpAsync(2, ["state", .. command, "--state", State])).Error);
        }

        Assert.Equal(before, Contents());
    }

    [Fact]
    public async Task The_state_of_release_one_is_shown_and_backed_up_as_it_stands()
    {
        Directory.CreateDirectory(State);
        File.Copy(SeasonalFixture.Stored("v1-seasonal-state.db"), Path.Combine(State, "state.db"));
        var before = Contents();

        var shown = await QcdmdpAsync(0, "state", "show", "--state", State, "--json");
        Assert.Equal(before, Contents());
        await QcdmdpAsync(0, "state", "backup", _folder["backup"], "--state", State);
        using var worker = Qcdmdp(
            "run",
            "--source",
            "stdin",
            "--state",
            _folder["backup"],
            "--scenario",
            SeasonalFixture.ScenarioPath
        );
        await DecideAsync(worker, SeasonalFixture.NextSteps);

        Assert.Equal(70, (int)JsonNode.Parse(shown.Output)[0]["step"]);
        Assert.Contains("Give --scenario", shown.Error);
        SeasonalFixture.AssertCarriesOn(version: 1, ReferenceTrace.Decisions(worker.Output));
    }

    private static async Task<Decision> DecideAsync(Running worker, params Observation[] observations)
    {
        var expected = worker.Output.Count('\n') + observations.Length;
        worker.Input.Write(string.Concat(observations.Select(observation => ReferenceTrace.Line(observation) + "\n")));
        await worker.Input.FlushAsync();
        await Eventually.Holds(() => worker.Output.Count('\n') == expected);
        return ReferenceTrace.Decisions(worker.Output)[^1];
    }

    private string[] Contents() =>
        [
            .. Directory
                .GetFileSystemEntries(_folder.Root, "*", SearchOption.AllDirectories)
                .Order()
                .Select(path => path + (File.Exists(path) ? Convert.ToHexString(File.ReadAllBytes(path)) : "")),
        ];
}
