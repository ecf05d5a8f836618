namespace QcdMdp.Cli.Tests;

public sealed class PlanCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("config/machine.json")]
    [InlineData("config/adaptive.json")]
    public async Task A_worker_on_a_plan_file_decides_as_on_its_scenario_and_its_state_can_be_shown(string scenario)
    {
        var (plan, state) = (_folder["shop.plan"], _folder["state"]);
        var input = string.Join(
            '\n',
            Enumerable.Range(1, 30).Select(step => ReferenceTrace.Line(new("a", step, 0, 0, 0)))
        );
        async Task<string> DecideAsync(params string[] arguments)
        {
            using var worker = Qcdmdp(["run", "--source", "stdin", .. arguments]);
            await worker.Input.WriteLineAsync(input);
            worker.Input.Close();
            return (await worker.EndsAsync(0)).Output;
        }

        await QcdmdpAsync(0, "plan", scenario, "--out", plan);

        var decisions = await DecideAsync("--plan", plan, "--state", state);
        Assert.Contains("\"step\":30", decisions);
        Assert.Equal(await DecideAsync("--scenario", scenario), decisions);
        Assert.Contains("30", (await QcdmdpAsync(0, "state", "show", "a", "--state", state)).Output);
    }
}
