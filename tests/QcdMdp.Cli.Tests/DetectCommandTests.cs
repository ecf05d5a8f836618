using System.Text.Json;

namespace QcdMdp.Cli.Tests;

public sealed class DetectCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    /// <summary>
    /// In a row's pattern, S is a step from 100, D a date, J a value that jumps at its 61st, and F a flat one.
    /// </summary>
    [Theory]
    [InlineData("step,value", "S,J", "default", 160)]
    [InlineData("value,step", "J,S", "default", 160)]
    [InlineData("value", "J", "default", 61)]
    [InlineData("", "J", "default", 61)]
    [InlineData("", "S,J", "default", 160)]
    [InlineData("when;cpu;disk", "D;J;F", "cpu", 61)]
    [InlineData("host,step,value", "a,S,F|b,S,J", "b", 160)]
    [InlineData("step,value,host", "S,F,a|S,J,b", "b", 160)]
    [InlineData("sensor,step,value", "1,S,F|2,S,J", "2", 160)]
    [InlineData("date,value,note", "D,J,", "default", 61)]
    [InlineData("latency", "J.001", "default", 61)]
    [InlineData("date,time,value", "D,09:00,J|D,21:00,J", "default", 121)]
    [InlineData("at,value,host", "DT09:00:00Z,F,a|DT09:00:01Z,J,b", "b", 61)]
    [InlineData(
        "at,host,metric,value",
        "DT09:00:00Z,a,x,F|DT09:00:01Z,a,y,J|DT09:00:02Z,b,x,F|DT09:00:03Z,b,y,F",
        "a/y",
        61
    )]
    [InlineData("at,value", "2026-01-01T09:00:00.S+01:00,J", "default", 61)]
    public async Task The_columns_are_found_by_their_content(string header, string pattern, string key, int step)
    {
        string Row(int index) =>
            pattern
                .Replace("S", $"{100 + index}")
                .Replace("D", $"{new DateOnly(2026, 1, 1).AddDays(index):O}")
                .Replace("J", $"{(index < 60 ? 10 : 30) + (index * 7 % 3)}")
                .Replace("F", $"{500 + (index * 7 % 3)}")
                .Replace('|', '\n');
        var log = _folder.Write(
            "log.csv",
            string.Join('\n', Enumerable.Range(0, 100).Select(Row).Prepend(header)).TrimStart()
        );

        var run = await Running.QcdmdpAsync(0, "detect", log, "--json");

        var change = Assert.Single(JsonDocument.Parse(run.Output).RootElement.EnumerateArray());
        Assert.Equal(
            (key, step, "level"),
            (
                change.GetProperty("key").GetString(),
                change.GetProperty("step").GetInt32(),
                change.GetProperty("kind").GetString()
            )
        );
        Assert.Equal(11, change.GetProperty("before").GetDouble(), tolerance: 0.2);
        Assert.Equal(31, change.GetProperty("after").GetDouble(), tolerance: 0.2);
    }

    [Fact]
    public async Task A_bad_cell_is_named_and_missing_rows_make_no_jump()
    {
        var steps = Enumerable.Range(1, 300).Where(step => step is < 100 or > 180).Reverse();
        var log = _folder.Write(
            "log.csv",
            "step,value\n"
                + string.Join(
                    '\n',
                    steps.Select(step => step == 299 ? "299,oops" : $"{step},{(2 * step) + (step * 7 % 3)}")
                )
        );

        var run = await Running.QcdmdpAsync(0, "detect", log);

        Assert.Contains("line 3: value is 'oops', which is no number. It counts as a gap.", run.Error);
        Assert.StartsWith("No change in 1 series of 218 values", run.Output);
    }

    [Theory]
    [InlineData("a,b\nx,y\nx,z\nw,y\n", "", "has no column of numbers")]
    [InlineData("step,value\n", "", "has no rows of numbers")]
    [InlineData("step,value\n1,2\n", "--value load", "--value is 'load', but")]
    public async Task What_cannot_be_read_is_refused(string text, string flags, string reason)
    {
        var run = await Running.QcdmdpAsync(
            2,
            ["detect", _folder.Write("log.csv", text), .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
        );

        Assert.Contains(reason, run.Error);
    }
}
