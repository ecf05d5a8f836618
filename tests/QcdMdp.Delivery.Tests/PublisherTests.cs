using System.Text;
using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Delivery;
using static QcdMdp.Delivery.Tests.Outcomes;

namespace QcdMdp.Delivery.Tests;

/// <summary>The cases of publishing that a schedule of random faults does not reach.</summary>
public class PublisherTests
{
    private const string TraceParent = "00-0af7651916cd43dd8448eb211c80319c-b7ad6b7169203331-01";

    private readonly FakeBroker _broker = new(Mischief.None, new BrokerHabits { MaxMessageBytes = 4000 });

    private IEnumerable<string> PublishedIds => _broker.Decisions.History.Select(message => message.Id);

    // 200 bytes are kept for a decision's headers, and 600 more for a trace.
    [Theory]
    [InlineData(3600, false, true)]
    [InlineData(3800, false, false)]
    [InlineData(3000, true, true)]
    [InlineData(3200, true, false)]
    public async Task A_decision_that_the_stream_could_never_take_goes_without_its_id(
        int idLength,
        bool isTraced,
        bool keepsId
    )
    {
        var id = new string('x', idLength);
        var message = MessageAt(1) with { Trace = isTraced ? TraceContext.From(TraceParent, state: null) : null };

        await PublishAsync(Decided(message, id));

        var body = Encoding.UTF8.GetString(Assert.Single(_broker.Decisions.History).Body.Span);
        Assert.Equal(keepsId ? id : null, ReferenceTrace.Decisions(body)[0].Id);
    }

    // 2,500 bytes are kept for a dead letter's headers, and 600 more for a trace.
    [Theory]
    [InlineData(1500, false, 1500)]
    [InlineData(1501, false, 1500)]
    [InlineData(1500, true, 900)]
    public async Task A_dead_letter_is_cut_to_fit_and_says_so(int length, bool isTraced, int kept)
    {
        var trace = isTraced ? TraceContext.From(TraceParent, state: null) : null;

        await PublishAsync(Rejected(MessageAt(1) with { Body = new byte[length], Trace = trace }));

        var letter = Assert.Single(_broker.DeadLetters.History);
        Assert.Equal(kept, letter.Body.Length);
        Assert.Equal(kept < length, letter.MoreHeaders.Contains(("Qcdmdp-Truncated-From", $"{length}")));
    }

    [Fact]
    public async Task A_dead_letters_headers_are_ascii_and_carry_its_trace()
    {
        var message = MessageAt(9) with { Trace = TraceContext.From(TraceParent, "shop=7") };

        await PublishAsync(Rejected(message, "café"));

        Assert.Equal(
            [
                ("Qcdmdp-Reason", "caf?"),
                ("Qcdmdp-Subject", "qcdmdp.in.a"),
                ("Qcdmdp-Sequence", "9"),
                ("traceparent", TraceParent),
                ("tracestate", "shop=7"),
            ],
            Assert.Single(_broker.DeadLetters.History).MoreHeaders
        );
    }

    [Fact]
    public async Task An_input_stream_that_was_made_anew_is_answered_from_its_start()
    {
        await PublishAsync(DecidedAt(1, 2));

        await PublishAsync(Decided(MessageAt(1, epoch: "new")));

        Assert.Equal(["e-1", "e-2", "new-1"], PublishedIds);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(9)]
    public async Task Holes_that_release_one_left_are_filled_whatever_the_size_of_a_batch(int batchSize)
    {
        LeaveFromReleaseOne("e-1", "e-3", "e-4", "e-6", "e-7");
        _broker.RefusedOnce.Add("e-2");

        foreach (var batch in DecidedAt(1, 2, 3, 4, 5, 6, 7, 8, 9).Chunk(batchSize))
        {
            await PublishAsync(batch);
        }

        Assert.Equal(["e-2", "e-5", "e-8", "e-9"], PublishedIds.Skip(5));
    }

    [Fact]
    public async Task What_is_missing_from_before_a_removed_message_is_no_hole()
    {
        LeaveFromReleaseOne("e-1", "e-2", "e-3", "e-5");
        _broker.Decisions.Remove(sequence: 2);

        await PublishAsync(DecidedAt(1, 2, 3, 4, 5));

        Assert.Equal(["e-4"], PublishedIds.Skip(4));
    }

    [Fact]
    public async Task In_waves_only_what_follows_the_last_message_of_release_one_is_sent()
    {
        LeaveFromReleaseOne("e-1", "e-2", "e-3");
        var partition = new PresentSink(_broker, "worker", partition: 0);

        await partition.PublishAsync(DecidedAt(1, 2), default);
        await partition.PublishAsync(DecidedAt(3, 4), default);

        Assert.Equal(["e-1", "e-2", "e-3", "e-4"], PublishedIds);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0)]
    public async Task A_stream_that_has_lost_messages_is_reported_once_and_the_work_goes_on(int? partition)
    {
        var (_, publisher) = await StartAsync(_broker, partition);
        await PresentSink.RetryAsync(() => publisher.AttemptAsync(_broker, DecidedAt(1, 2, 3), default));
        _broker.Decisions.History.RemoveRange(1, 2);
        Task AttemptAsync() => publisher.AttemptAsync(_broker, DecidedAt(4), default);

        var setbacks = new List<TryAgainException>();
        for (var attempt = 0; attempt < 5; attempt++)
        {
            setbacks.Add(await Assert.ThrowsAsync<TryAgainException>(AttemptAsync));
        }

        await AttemptAsync();

        Assert.Equal([false, false, false, false, true], setbacks.Select(setback => setback.IsOutage));
        Assert.Contains("lost the last 2", setbacks[^1].Message);
        Assert.Equal(["e-1", "e-4"], PublishedIds);
    }

    // A chain of ids asks for a receipt for messages 1, 65 and 100. On replicas every message gets one.
    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 100)]
    public async Task A_chain_goes_in_one_attempt_when_nothing_fails(bool isReplicated, int receipts)
    {
        var broker = new FakeBroker(Mischief.None, new BrokerHabits { IsReplicated = isReplicated, IsConsumed = true });
        var (_, publisher) = await StartAsync(broker, partition: null);
        await PresentSink.RetryAsync(() => publisher.AttemptAsync(broker, DecidedAt(1), default));

        await publisher.AttemptAsync(
            broker,
            DecidedAt([.. Enumerable.Range(2, 100).Select(long.CreateChecked)]),
            default
        );

        Assert.Equal(101, broker.Decisions.History.Count);
        Assert.Equal(receipts, broker.Decisions.History.Skip(1).Count(message => message.WantsReceipt));
    }

    [Fact]
    public async Task Messages_of_a_stranger_are_not_counted_as_those_in_doubt()
    {
        var (_, publisher) = await StartAsync(_broker, partition: null);
        await PresentSink.RetryAsync(() => publisher.AttemptAsync(_broker, DecidedAt(1), default));
        _broker.RefusedOnce.Add("e-2");
        await Assert.ThrowsAsync<TryAgainException>(() => publisher.AttemptAsync(_broker, DecidedAt(2, 3), default));
        _broker.Decisions.Store(new Publication("qcdmdp.out.other", body: default));
        _broker.Decisions.Store(new Publication("qcdmdp.out.other", body: default));

        await publisher.AttemptAsync(_broker, DecidedAt(2, 3), default);

        Assert.Equal(["e-1", null, null, "e-2", "e-3"], PublishedIds);
    }

    [Fact]
    public async Task A_crash_after_preparing_loses_nothing_to_a_strangers_consumed_messages()
    {
        var (_, publisher) = await StartAsync(_broker, partition: null);
        await PresentSink.RetryAsync(() => publisher.AttemptAsync(_broker, DecidedAt(1), default));
        _broker.Decisions.Store(new Publication("qcdmdp.out.other", body: default));
        _broker.Decisions.Remove(sequence: 2);
        await publisher.PrepareAsync(_broker, DecidedAt(2, 3), default);

        await PublishAsync(DecidedAt(2, 3));

        Assert.Equal(["e-1", null, "e-2", "e-3"], PublishedIds);
    }

    [Fact]
    public async Task What_a_failed_wave_stored_is_not_sent_again_even_if_it_has_been_consumed()
    {
        var (claim, publisher) = await StartAsync(_broker, partition: 0);
        Outcome[] batch = [Decided(MessageAt(1)), Decided(MessageAt(2, subject: "qcdmdp.in.b"))];
        _broker.RefusedOnce.Add("e-1");
        await Assert.ThrowsAsync<TryAgainException>(() => publisher.AttemptAsync(_broker, batch, default));
        _broker.Decisions.Remove(sequence: 1);

        await publisher.AttemptAsync(_broker, batch, default);

        Assert.Equal(["e-2", "e-1"], PublishedIds);
        Assert.True(claim.Record.Decisions is { Through: 2, WentInWaves: true, IsTracked: true });
    }

    private static async Task<(OutputClaim, OutcomePublisher)> StartAsync(FakeBroker broker, int? partition)
    {
        var claim = new OutputClaim(FakeBroker.Names, "worker", partition);
        await claim.TakeAsync(broker, "e", acknowledged: 0, default);
        return (claim, new OutcomePublisher(FakeBroker.Names, claim, sharesStreams: partition is not null));
    }

    // Each call is a new worker.
    private async Task PublishAsync(params Outcome[] outcomes) =>
        await new PresentSink(_broker, $"worker-{_broker.Records.History.Count}", partition: null).PublishAsync(
            outcomes,
            default
        );

    private void LeaveFromReleaseOne(params string[] ids)
    {
        foreach (var id in ids)
        {
            _broker.Decisions.Store(new Publication("qcdmdp.out.a", body: default) { Id = id });
        }
    }
}
