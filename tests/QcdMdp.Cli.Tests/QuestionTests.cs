using System.Text.Json.Nodes;

namespace QcdMdp.Cli.Tests;

/// <summary>A file with several readings, at a real terminal and away from one.</summary>
public sealed class QuestionTests : IDisposable
{
    private const string Header = "date,item,Net sales,Footfall count\n";

    private readonly TempFolder _folder = new();

    private string Sales => _folder.Write("sales.csv", Header + "2025-03-03,tea,7,50\n2025-03-04,tea,3,61\n");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Away_from_a_terminal_it_exits_with_the_readings()
    {
        var run = await QcdmdpAsync(2, "inspect", Sales);

        Assert.Contains("--demand \"Net sales\": 1 item, 2 periods", run.Error);
        Assert.Empty(run.Output);
    }

    [Fact]
    public async Task At_a_terminal_a_person_picks_and_the_profile_then_serves_the_next_week()
    {
        var stock = _folder.Write("stock.csv", "item,on hand,Quarantined\ntea,100,99\n");
        var profile = _folder["shop.profile.json"];
        using var terminal = OnTerminal($"order '{Sales}' --stock '{stock}' --fill-rate 0.9");

        await AnswerAsync(terminal, "Type 1 to 2", "7", "2");
        await AnswerAsync(terminal, "type a file name", profile);
        await AnswerAsync(terminal, "Type 1 to 3", "1");
        var first = await terminal.EndsAsync(0, closeInput: false);
        var nextWeek = _folder.Write("next.csv", Header + "2025-03-10,tea,4,58\n2025-03-11,tea,5,40\n");
        var read = await QcdmdpAsync(0, "inspect", nextWeek, "--stock", stock, "--profile", profile, "--json");

        Assert.Matches(@"2 +--demand ""Net sales"" +1 +2 from 2025-03-03 +10 +tea 10", first.Output);
        Assert.Equal(9, (int)JsonNode.Parse(read.Output)["units"]);
        Assert.Contains("unavailable: Quarantined", read.Error);
    }

    [Fact]
    public async Task A_person_who_picks_none_gets_no_reading()
    {
        using var terminal = OnTerminal($"inspect '{Sales}'");

        await AnswerAsync(terminal, "Type 1 to 2", "");

        Assert.Contains("No reading was chosen", (await terminal.EndsAsync(2, closeInput: false)).Output);
    }

    private static Running OnTerminal(string command) =>
        new(Tool("script"), ["-qec", $"dotnet '{Program}' {command}", "/dev/null"], folder: null, ("TERM", "dumb"));

    private static async Task AnswerAsync(Running terminal, string prompt, params string[] lines)
    {
        await Eventually.Holds(() => terminal.Output.Contains(prompt) || terminal.HasExited);
        Assert.Contains(prompt, terminal.Output);
        foreach (var line in lines)
        {
            await terminal.Input.WriteLineAsync(line);
            await terminal.Input.FlushAsync();
        }
    }
}
