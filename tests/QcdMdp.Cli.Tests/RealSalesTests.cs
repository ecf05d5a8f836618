using System.Globalization;
using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

/// <summary>The figures of docs/adaptive.md. The rivals' costs were computed independently of this project.</summary>
public sealed class RealSalesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task The_rivals_match_and_adaptive_costs_less_than_the_strongest()
    {
        (string File, int WarmUp, double Static, double Smoothing, double Informed)[] logs =
        [
            ("carparts", 12, 316_262, 301_766, 263_585),
            ("hospital", 21, 6_814_582, 3_042_146, 2_431_187),
            ("weekly-sales", 13, 202_630, 177_639, 179_045),
            ("restaurant", 90, 81_384, 77_133, 72_935),
            ("coffee", 90, 7873, 6594, 6630),
            ("vending", 60, 37_483, 41_111, 38_598),
            ("jewelry", 60, 3_472_116, 3_601_814, 2_350_478),
            ("grocery", 730, 2_190_505, 1_716_572, 1_242_332),
        ];
        var shares = new List<double>();
        foreach (var log in logs)
        {
            var costs = await BacktestAsync(log.File, log.WarmUp);
            Assert.Equal(
                (log.Static, log.Smoothing, log.Informed),
                (costs["static"], costs["smoothing"], costs["informed-smoothing"])
            );
            shares.Add(costs["adaptive"] / log.Informed);
        }

        var geometricMean = Math.Exp(shares.Average(Math.Log));
        Assert.InRange(shares.Max(), 0, 1);
        Assert.InRange(geometricMean, 0, 0.84);
    }

    [Theory]
    [InlineData("restaurant", 90)]
    [InlineData("coffee", 90)]
    [InlineData("vending", 60)]
    [InlineData("grocery", 730)]
    [InlineData("pasta", 730)]
    [InlineData("supermarket", 730)]
    public async Task On_a_shops_terms_it_beats_every_ordinary_rule_and_nearly_meets_a_fill_rate(
        string file,
        int warmUp
    )
    {
        async Task<JsonObject> PoliciesAsync(string aim)
        {
            string[] terms = $"{aim} --lead-time 2 --review-period 7 --warm-up {warmUp} --json".Split(' ');
            var run = await QcdmdpAsync(0, ["backtest", Repository.RealData(file + ".csv"), .. terms]);
            return JsonNode.Parse(run.Output)["policies"].AsObject();
        }

        var underCosts = await PoliciesAsync("--holding-cost 1 --shortage-cost 40");
        var underFillRate = await PoliciesAsync("--fill-rate 0.95");

        var unaided = underCosts.Where(policy => policy.Key != "informed-smoothing");
        Assert.Equal("adaptive", unaided.MinBy(policy => (double)policy.Value["cost"]).Key);
        Assert.InRange((double)underFillRate["adaptive"]["fillRate"], 0.93, 0.97);
    }

    [Fact]
    public async Task A_yearly_season_takes_a_twentieth_off_the_costs_of_release_one()
    {
        var jewelry = await BacktestAsync("jewelry", warmUp: 60);
        var grocery = await BacktestAsync("grocery", warmUp: 104, "--period", "week", "--lead-time", "2");

        Assert.InRange(jewelry["adaptive"], 0, 0.95 * 2_027_211);
        Assert.InRange(grocery["adaptive"], 0, 0.95 * 1_638_303);
    }

    [Fact]
    public async Task The_real_surge_of_February_is_reported_within_two_weeks()
    {
        const int ThirdOfFebruary2025 = 340;

        var run = await QcdmdpAsync(0, "replay", Repository.RealData("americano.csv"));

        var decisions = ReferenceTrace.Decisions(run.Output);
        var rise = Assert.Single(decisions, decision => decision.LevelAfter > decision.LevelBefore);
        Assert.InRange(rise.Step, ThirdOfFebruary2025, ThirdOfFebruary2025 + 14);
    }

    [Fact]
    public async Task What_is_called_lasting_in_a_log_cut_short_mostly_holds_for_twenty_more_periods()
    {
        var held = new List<bool>();
        foreach (var (file, labelColumns) in new[] { ("grocery", 1), ("jewelry", 1), ("hospital", 2) })
        {
            var rows = File.ReadAllLines(Repository.RealData(file + ".csv")).Select(line => line.Split(',')).ToArray();
            foreach (var share in new[] { 0.6, 0.8, 1 })
            {
                var periods = (int)(share * (rows[0].Length - labelColumns - 20));
                held.AddRange(await CheckLastingAsync([.. rows.Select(row => row[labelColumns..])], periods));
            }
        }

        TestContext.Current.TestOutputHelper.WriteLine($"{held.Count(holds => holds)} of {held.Count} held.");
        Assert.InRange(held.Count(holds => holds), 0.85 * held.Count, held.Count);
        Assert.InRange(held.Count, 100, int.MaxValue);
    }

    private static async Task<Dictionary<string, double>> BacktestAsync(string file, int warmUp, params string[] more)
    {
        string[] terms = ["--holding-cost", "1", "--shortage-cost", "9", "--warm-up", $"{warmUp}", .. more];
        var run = await QcdmdpAsync(0, ["backtest", Repository.RealData(file + ".csv"), "--json", .. terms]);
        var policies = JsonNode.Parse(run.Output)["policies"].AsObject();
        return policies.ToDictionary(policy => policy.Key, policy => (double)policy.Value["cost"]);
    }

    [Theory]
    [InlineData("orange-juice", 40, "price,deal,feature", 0.55)]
    [InlineData("supermarket", 730, "price,snap", 0.8)]
    public async Task Drivers_save_on_the_logs_that_have_them(
        string file,
        int warmUp,
        string drivers,
        double mostOfInformed
    )
    {
        string[] terms = $"--holding-cost 1 --shortage-cost 9 --warm-up {warmUp} --drivers {drivers} --json".Split(' ');
        string[] calendar = file == "supermarket" ? ["--calendar", Repository.RealData("supermarket-events.csv")] : [];

        var run = await QcdmdpAsync(0, ["backtest", Repository.RealData(file + ".csv"), .. terms, .. calendar]);

        double Cost(string policy) => (double)JsonNode.Parse(run.Output)["policies"][policy]["cost"];
        Assert.InRange(
            Cost("adaptive"),
            0,
            Math.Min(Cost("without-drivers"), mostOfInformed * Cost("informed-smoothing"))
        );
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    // A change holds if plain sales in the next 20 periods are nearer to its new level than to its old one.
    private async Task<IEnumerable<bool>> CheckLastingAsync(string[][] headerAndItems, int periods)
    {
        var lines = headerAndItems.Select(
            (row, index) => (index == 0 ? "item," : $"i{index},") + string.Join(',', row[..periods])
        );
        var log = _folder.Write("cut.csv", string.Join('\n', lines));
        await QcdmdpAsync(0, "replay", log, "--format", "csv", "--changes", _folder["changes.csv"]);

        bool Holds(string[] change)
        {
            var sales = headerAndItems[(int)Number(change[0][1..])].Skip(periods).Take(20).Average(Number);
            return Math.Abs(sales - Number(change[4])) < Math.Abs(sales - Number(change[3]));
        }

        var changes = File.ReadAllLines(_folder["changes.csv"]).Select(line => line.Split(','));
        return changes.Where(change => change[6] == "lasting").Select(Holds);
    }
}
