using System.Security.Cryptography;
using QcdMdp.Inventory;

namespace QcdMdp.Streaming.Tests;

public class PlanFileTests
{
    // "QCDPLAN", then a version of two bytes and a length of four.
    private const int VersionPlace = 7;
    private const int HeadingBytes = 13;

    [Theory]
    [MemberData(nameof(EveryKind.Names), MemberType = typeof(EveryKind))]
    public void A_loaded_plan_decides_as_the_solved_one_and_takes_its_state(string kind)
    {
        var solved = EveryKind.Plan(kind);

        var loaded = Load(BytesOf(solved));

        AssertAlike(solved, loaded);
        Assert.Equal(solved.Notes, loaded.Notes);
        Assert.Equal(BytesOf(solved), BytesOf(loaded));
    }

    [Theory]
    [MemberData(nameof(EveryKind.Names), MemberType = typeof(EveryKind))]
    public void A_scenario_built_in_code_reads_back_from_its_json(string kind)
    {
        var plan = EveryKind.Plan(kind);

        var read = Scenario.Parse(plan.Scenario.ToJson());

        Assert.Equal(
            (plan.Scenario.Controller, plan.Scenario.Inventory, plan.Scenario.Family),
            (read.Controller, read.Inventory, read.Family)
        );
        AssertAlike(plan, read.Plan());
    }

    [Theory]
    [InlineData("items")]
    [InlineData("optimal")]
    [InlineData("recurring")]
    [InlineData("window")]
    [InlineData("small learner")]
    public void A_plan_of_the_first_format_opens(string kind)
    {
        var path = SeasonalFixture.Stored($"plan1-{kind.Replace(' ', '-')}.plan");
        AssertAlike(EveryKind.Plan(kind), Plan.Load(path));
    }

    [Fact]
    public void States_go_by_their_places_whatever_each_regime_calls_them()
    {
        static Models.Regime Wearing(string[] states, double wear) =>
            new(
                $"{wear}",
                new Models.FiniteMdp(states, ["run"], (_, _, next) => next == 1 ? wear : 1 - wear, (state, _) => state)
            );
        var scenario = new Scenario
        {
            Regimes = [Wearing(["ok", "worn"], 0.1), Wearing(["worn", "ok"], 0.7), Wearing(["good", "bad"], 0.9)],
            Controller = Scenarios.Log(Control.DetectorType.Glr),
        };

        AssertAlike(scenario.Plan(), Load(BytesOf(scenario.Plan())));
    }

    [Fact]
    public void What_a_file_cannot_say_is_refused_and_not_changed()
    {
        var uncapped = new Dictionary<string, InventorySettings> { ["rice"] = Scenarios.Adaptive.Inventory };
        var scenario = Scenarios.Adaptive with
        {
            Inventory = Scenarios.Adaptive.Inventory with { ShelfLife = 5 },
            Items = uncapped,
        };

        Assert.Contains("items['rice'] lacks a setting", Assert.Throws<ScenarioException>(scenario.ToJson).Message);
    }

    [Fact]
    public void Any_changed_byte_and_any_early_end_is_refused()
    {
        var bytes = BytesOf(Scenarios.Paper.Plan());

        foreach (var place in Enumerable.Range(0, bytes.Length))
        {
            Assert.Throws<StateException>(() =>
                Load([.. bytes[..place], (byte)(bytes[place] ^ 1), .. bytes[(place + 1)..]])
            );
            Assert.Throws<StateException>(() => Load(bytes[..place]));
        }
    }

    [Fact]
    public void A_newer_plan_asks_for_an_upgrade()
    {
        var bytes = BytesOf(Scenarios.Paper.Plan());
        bytes[VersionPlace] = 2;

        Assert.Contains(
            "version 2, and this release reads up to 1. Upgrade",
            Assert.Throws<StateException>(() => Load(bytes)).Message
        );
    }

    [Fact]
    public void A_damaged_body_under_a_good_checksum_is_refused_or_gives_a_plan_that_runs()
    {
        string[] kinds = ["shiryaev", "window", "optimal", "recurring", "items", "lead-time", "small learner"];
        var files = kinds.Select(EveryKind.Plan).Select(BytesOf).ToArray();
        void Run(byte[] body)
        {
            var plan = Load([
                .. files[0][..(HeadingBytes - sizeof(int))],
                .. BitConverter.GetBytes(body.Length),
                .. body,
                .. SHA256.HashData(body),
            ]);
            var controller = plan.CreateController();
            Assert.All(Enumerable.Range(0, 5), _ => Assert.InRange(controller.Step(0, 0, 0), 0, 1000));
        }

        Fuzzer.OnBinary(
            files.Select(file => file[HeadingBytes..^SHA256.HashSizeInBytes]),
            rounds: 1500,
            Fuzzer.RefusingWith<StateException>(Run)
        );
    }

    private static void AssertAlike(Plan expected, Plan actual)
    {
        Assert.Equal((expected.StateIdentity, expected.AlarmThreshold), (actual.StateIdentity, actual.AlarmThreshold));
        var observations = EveryKind.Record(expected);
        foreach (var key in expected.Scenario.Items.Keys.Append("other"))
        {
            var (one, other) = (expected.CreateController(key), actual.CreateController(key));
            Assert.All(observations, observation => Assert.Equal(one.Observe(observation), other.Observe(observation)));
        }
    }

    private static byte[] BytesOf(Plan plan)
    {
        using var file = new MemoryStream();
        plan.Save(file);
        return file.ToArray();
    }

    private static Plan Load(byte[] bytes) => Plan.Load(new MemoryStream(bytes));
}
