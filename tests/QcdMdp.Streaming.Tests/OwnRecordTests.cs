using System.Reactive.Linq;
using System.Runtime.CompilerServices;
using System.Threading.Channels;

namespace QcdMdp.Streaming.Tests;

/// <summary>Carrying a record of one's own through the operator, pushed or pulled.</summary>
public class OwnRecordTests
{
    private static readonly Plan Plan = Scenarios.Paper.Plan();

    private static readonly Envelope[] Envelopes =
    [
        new(Offset: 10, new Observation("a", 1, 0, 5, 3) { Id = "m-1" }),
        new(Offset: 11, new Observation("a", 1, 0, 5, 3)),
        new(Offset: 12, Observation: null),
        new(Offset: 13, new Observation("a", 4, 3, 2, 0)),
    ];

    [Theory]
    [InlineData("pushed")]
    [InlineData("pulled")]
    public async Task Every_record_comes_back_with_its_decision_or_its_notice(string how)
    {
        var results =
            how == "pushed"
                ? Envelopes.ToObservable().Control(Plan, Open).Collect()
                : await Envelopes.ToAsyncEnumerable().Control(Plan, Open).ToListAsync();

        Assert.Equal(Envelopes, results.Select(result => result.Record));
        Assert.Equal([1, null, null, 4], results.Select(result => result.Decision?.Step));
        Assert.Equal(
            [null, NoticeKind.Repeated, NoticeKind.Rejected, NoticeKind.SkippedSteps],
            results.Select(result => result.Notice?.Kind)
        );
        Assert.Contains("The envelope is empty", results[2].Notice.Reason);
        Assert.Equal(["m-1", null, null, null], results.Select(result => result.Decision?.Id));
    }

    [Theory]
    [MemberData(nameof(ReferenceTrace.Names), MemberType = typeof(ReferenceTrace))]
    public async Task The_pulled_operator_matches_the_reference_trace(string name)
    {
        var trace = ReferenceTrace.Named(name);
        var plan = Scenario.Parse(trace.ScenarioJson).Plan();

        trace.AssertMatches(await trace.Observations.ToAsyncEnumerable().Control(plan).ToListAsync());
    }

    [Fact]
    public async Task The_pulled_operator_takes_no_more_than_it_is_asked_for()
    {
        var queue = Channel.CreateUnbounded<Observation>();
        for (var step = 1; step <= 10; step++)
        {
            queue.Writer.TryWrite(new Observation("a", step, 3, 2, 3));
        }

        var decisions = await queue.Reader.ReadAllAsync().Control(Plan).Take(3).ToListAsync();

        Assert.Equal(3, decisions.Count);
        Assert.Equal(7, queue.Reader.Count);
    }

    [Fact]
    public async Task Cancelling_reaches_a_source_that_is_waiting()
    {
        var hasSourceEnded = false;
        async IAsyncEnumerable<Observation> Silent([EnumeratorCancellation] CancellationToken token = default)
        {
            await Task.Delay(Timeout.Infinite, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            hasSourceEnded = true;
            token.ThrowIfCancellationRequested();
            yield break;
        }

        using var stop = new CancellationTokenSource();
        var reading = Silent().Control(Plan).ToListAsync(stop.Token).AsTask();
        await stop.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => reading);
        Assert.True(hasSourceEnded);
    }

    private static Observation Open(Envelope envelope) =>
        envelope.Observation ?? throw new FormatException("The envelope is empty.");

    private sealed record Envelope(long Offset, Observation? Observation);
}
