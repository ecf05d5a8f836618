using System.Text.RegularExpressions;
using CsCheck;

namespace QcdMdp.Logs.Tests;

public sealed partial class TransitionTests : LogTest
{
    [Theory]
    [InlineData("b1 a1 a2 b2", "b1 a1 a2 b2", true)]
    [InlineData("a1 a2 a3 a2 a4 a7", "a1 a2 a3 a2 a4 a7", true)]
    [InlineData("a0? a1 a1? a2 a0! a1 a2", "a0? a1 a1? a2 a0! a1 a2", true)]
    [InlineData("a2 b1 a1 b2 a3", "a1 b1 a2 b2 a3", false)]
    [InlineData("a1 a3 a4 a2", "a1 a2 a3 a4", false)]
    [InlineData("a2 a1 a0! a2 a1? a1", "a1 a2 a0! a1 a1? a2", false)]
    public void Steps_come_in_order_for_each_key(string written, string expected, bool streamed)
    {
        using var log = Open(Lines(written));
        Assert.Equal(expected, string.Join(' ', log.Observations().Select(Shorthand)));
        Assert.Equal(streamed, log.Summary.Reading["order"] == "as written");
    }

    [Fact]
    public void Any_shuffle_is_put_back_in_order()
    {
        var ordered = "abc".SelectMany(key => Enumerable.Range(1, 5).Select(step => $"{key}{step}")).ToArray();
        Gen.Shuffle(ordered).Seeded().Sample(AssertPutInOrder, iter: 50, threads: 1);

        void AssertPutInOrder(string[] shuffled)
        {
            using var log = Open(Lines(string.Join(' ', shuffled)));
            var stepsByKey = log.Observations()
                .GroupBy(observation => observation.Key, observation => observation.Step);
            Assert.All(stepsByKey, steps => Assert.Equal([1, 2, 3, 4, 5], steps));
            Assert.Equal((3, 5, 15), (log.Summary.Items, log.Summary.Periods, log.Summary.Units));
        }
    }

    [Fact]
    public void Bad_lines_never_stop_the_rest_even_when_they_come_first()
    {
        var heard = new List<long>();
        var tenMegabytes = new string('x', 10 << 20);
        var withoutState = """{"key":"a","step":2}""";
        var cutShort = """{"key":"a","st""";
        string[] lines = [tenMegabytes, "not json", Lines("a1"), withoutState, "", Lines("a2"), cutShort];
        using var log = Open(string.Join('|', lines), new() { OnRejected = row => heard.Add(row.Line) });

        Assert.Equal("a1 2+1>2; a2 2+1>2", Show(log.Observations()));
        Assert.Equal([1, 2, 4, 7], heard);
        Assert.Contains("10485760 bytes", log.Summary.Rejected[0].Reason);
    }

    [Theory]
    [InlineData("a1 a2 a2 a4")]
    [InlineData("a4 a2 a1 a2")]
    public void Reading_again_counts_nothing_twice(string written)
    {
        using var log = Open($"bad|{Lines(written)}|worse");
        Assert.Equal(2, log.Observations().Take(2).Count());
        Assert.Equal("a: 1 1 ? 1", Show(log.Series()));
        Assert.Equal(4, log.Observations().Count());
        var summary = log.Summary;
        Assert.Equal(
            (6, 2, 3, 1, 1),
            (
                summary.Rows,
                summary.RejectedRows,
                summary.Units,
                summary.Counts["duplicates"],
                summary.Counts["missingPeriods"]
            )
        );
    }

    [Theory]
    [InlineData("key,step,state,action,next_state|a,1,0,1,1|a,2,99,0,0", 3)]
    [InlineData("key,step,state,action,next_state|a,2,99,0,0|a,1,0,1,1", 2)]
    [InlineData("week,opening,received,closing|2,99,0,0|1,0,1,1", 2)]
    public void The_reader_of_an_observation_can_reject_its_row(string text, long line)
    {
        using var log = Open(text);
        using var strict = Open(text, new() { Strict = true });
        Assert.Throws<InvalidOperationException>(() => log.Reject("Too early."));
        foreach (var _ in log.Observations().Where(observation => observation.State > 20))
        {
            log.Reject("Beyond capacity.");
        }

        Assert.Equal(
            (line, "Beyond capacity."),
            (Assert.Single(log.Summary.Rejected).Line, log.Summary.Rejected[0].Reason)
        );
        Assert.Equal(99, strict.Observations().First(observation => observation.Step == 2).State);
        Assert.Contains($"line {line}", Assert.Throws<LogException>(() => strict.Reject("Beyond capacity.")).Message);
    }

    [Theory]
    [InlineData("", "{{\"key\":\"k{0}\",\"step\":{1},\"state\":2,\"action\":1,\"nextState\":2}}\n")]
    [InlineData("key,step,state,action,nextState\n", "k{0},{1},2,1,2\n")]
    public void An_ordered_file_allocates_nothing_for_each_row(string header, string format)
    {
        // The short file comes first, since recognising a file allocates less once the JIT has optimised it.
        var forShortFile = LeastAllocated(25_000);
        var forLongFile = LeastAllocated(225_000);

        Assert.InRange(forLongFile, 0, forShortFile + 200_000);

        // A read also pays for pooled buffers when it is the first, or when another test has taken them from the pool.
        long LeastAllocated(int rows)
        {
            const int Keys = 10;
            var lines = Enumerable
                .Range(0, rows)
                .Select(i => string.Format(provider: null, format, i % Keys, (i / Keys) + 1));
            var path = Write(header + string.Concat(lines));
            return Enumerable.Range(0, 3).Min(_ => Allocated(path, rows));
        }

        static long Allocated(string path, int rows)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            using var log = Log.Open([path]);
            Assert.Equal(rows, log.Observations().Count());
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }
    }

    [Fact]
    public void Progress_rises_to_one_and_cancelling_stops_the_read()
    {
        var shares = new ProgressRecorder();
        var steps = string.Join(' ', Enumerable.Range(1, 20_000).Select(step => $"a{step}"));
        var path = Write(Lines(steps).Replace('|', '\n'));
        using var stop = new CancellationTokenSource();
        using var log = Log.Open([path], new() { Progress = shares }, stop.Token);
        log.Series();
        Assert.Equal(shares.Order(), shares);
        Assert.Equal((true, 1), (shares.Count > 4, shares[^1]));
        stop.Cancel();
        Assert.Throws<OperationCanceledException>(log.Series);
    }

    /// <summary>JSON Lines from shorthand: a3 is step 3 of key a, a3? a request and a3! a reset.</summary>
    private static string Lines(string shorthand) => ShorthandPattern().Replace(shorthand, ToJson).Replace(' ', '|');

    private static string ToJson(Match shorthand)
    {
        var otherFields = shorthand.Groups["mark"].Value switch
        {
            "?" => "",
            "!" => ",\"reset\":true",
            _ => ",\"action\":1,\"nextState\":2",
        };
        var key = shorthand.Groups["key"];
        var step = shorthand.Groups["step"];
        return $$"""{"key":"{{key}}","step":{{step}},"state":2{{otherFields}}}""";
    }

    private static string Shorthand(Observation observation)
    {
        var mark = observation switch
        {
            { Reset: true } => "!",
            { Action: null } => "?",
            _ => "",
        };
        return $"{observation.Key}{observation.Step}{mark}";
    }

    [GeneratedRegex(@"(?<key>[a-z])(?<step>\d+)(?<mark>[?!]?)")]
    private static partial Regex ShorthandPattern();

    private sealed class ProgressRecorder : List<double>, IProgress<double>
    {
        public void Report(double value) => Add(value);
    }
}
