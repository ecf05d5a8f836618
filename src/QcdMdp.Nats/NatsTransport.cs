using QcdMdp.Hosting.Transport;
using QcdMdp.Nats.Connection;
using QcdMdp.Nats.Delivery;
using QcdMdp.Nats.Input;

namespace QcdMdp.Nats;

/// <summary>
/// The source and the sink of a lone worker, or of one partition. They are one object because only the worker that
/// holds the claim on the output may read the input. It rides out the broker's outages by itself.
/// </summary>
public sealed class NatsTransport : IEventSource, IBookmarkedSource, IDecisionSink, IAsyncDisposable
{
    /// <summary>How often an idle lone worker checks that it has not been replaced.</summary>
    private static readonly TimeSpan ClaimCheckInterval = TimeSpan.FromSeconds(1);

    private readonly BrokerWatch _watch;
    private readonly InputReader _input;
    private readonly BrokerLink _output;
    private readonly OutputClaim _claim;
    private readonly OutcomePublisher _publisher;
    private readonly NatsNames _names;
    private readonly bool _isLone;

    // Only the first partition has this.
    private readonly DottedSubjects? _dotted;

    // The output's link and the claim have one user at a time: a batch, or the check made while idle.
    private readonly SemaphoreSlim _outputTurn = new(1);
    private readonly CancellationTokenSource _closing = new();
    private string _epoch = "";
    private ReadOnlyMemory<byte> _bookmark;
    private Predecessors? _predecessors;
    private Task _claimChecks = Task.CompletedTask;
    private Task _forwarding = Task.CompletedTask;

    internal NatsTransport(
        BrokerContext context,
        BrokerWatch watch,
        LostInputLog lostInput,
        int? partition,
        int partitions
    )
    {
        Partitions = partitions;
        var ofPartition = partition is null ? "" : Invariant($" for partition {partition}");
        _watch = watch;
        _names = context.Names;
        _isLone = partition is null;
        IsTimekeeper = partition is null or 0;
        _dotted = partition == 0 ? new DottedSubjects(context, partitions) : null;
        _input = new InputReader(
            new BrokerLink(context, "The broker's input" + ofPartition),
            context.Names,
            lostInput,
            partition,
            partitions
        );
        _output = new BrokerLink(context, "The broker's output" + ofPartition);

        // A partition's id is new each time it is taken, since the same process may have held it before.
        _claim = new OutputClaim(context.Names, _isLone ? watch.WorkerId : Guid.NewGuid().ToString("N"), partition);
        _publisher = new OutcomePublisher(context.Names, _claim, sharesStreams: !_isLone);
    }

    /// <inheritdoc/>
    public bool IsShared => !_isLone;

    /// <inheritdoc/>
    public bool IsTimekeeper { get; }

    /// <inheritdoc/>
    public bool CanReadAgain => true;

    /// <summary>How many partitions the input has. 0 for a lone worker's.</summary>
    internal int Partitions { get; }

    /// <summary>
    /// Connects. A lone worker waits here, as a standby, for as long as another is at work on the streams.
    /// </summary>
    /// <inheritdoc cref="IObservationSource.OpenAsync" path="/returns"/>
    public async ValueTask<string?> OpenAsync(CancellationToken cancellationToken)
    {
        await _watch.StartAsync(cancellationToken).ConfigureAwait(false);
        var input = await _input.OpenAsync(cancellationToken).ConfigureAwait(false);
        await UseOutputAsync(
                (broker, token) => _claim.TakeAsync(broker, input.Epoch, input.AcknowledgedToVersion1, token),
                cancellationToken
            )
            .ConfigureAwait(false);
        _epoch = input.Epoch;
        _input.Answered = _claim.Record.AnsweredThrough(input.Epoch);
        if (_isLone)
        {
            _claimChecks = CheckClaimWhileIdleAsync(_closing.Token);
        }

        return input.LogName;
    }

    /// <inheritdoc/>
    public async ValueTask ResumeAsync(
        long position,
        ReadOnlyMemory<byte> bookmark,
        CancellationToken cancellationToken
    )
    {
        _bookmark = bookmark;
        _input.PartitionPositions = PartitionPositions.From(bookmark);
        int?[] wentBefore = _isLone ? [.. Enumerable.Range(0, _input.PartitionPositions.Length)] : [null];
        async Task ReadRecordsAsync(IJetStream broker, CancellationToken token) =>
            _predecessors = await Predecessors.ReadAsync(broker, _names, wentBefore, token).ConfigureAwait(false);
        await UseOutputAsync(ReadRecordsAsync, cancellationToken).ConfigureAwait(false);
        var answeredBefore = _predecessors?.AnsweredThrough(_epoch) ?? 0;
        _input.Answered = Math.Max(_input.Answered, answeredBefore);
        _forwarding = _dotted?.RunAsync(_epoch, answeredBefore, _closing.Token) ?? _forwarding;
    }

    /// <inheritdoc/>
    public ReadOnlyMemory<byte> BookmarkAt(long position) => _bookmark;

    /// <inheritdoc/>
    public IAsyncEnumerable<Message> ReadAsync(long after, CancellationToken cancellationToken) =>
        _input.ReadAsync(after, cancellationToken);

    /// <inheritdoc/>
    public ValueTask AcknowledgeAsync(Message message, CancellationToken cancellationToken) =>
        _input.AcknowledgeAsync(message);

    /// <summary>
    /// Publishes each decision, and each rejected message with its reason, unless the broker has had it.
    /// </summary>
    /// <exception cref="Hosting.Processing.OwnershipLostException">Another worker has taken this partition.</exception>
    public ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        var own = _predecessors is { } others
            ? [.. outcomes.Where(outcome => !others.HavePublished(outcome))]
            : outcomes;
        return own.Count == 0
            ? default
            : new(UseOutputAsync((broker, token) => _publisher.AttemptAsync(broker, own, token), cancellationToken));
    }

    /// <inheritdoc/>
    public ValueTask PrepareAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken) =>
        _isLone && _predecessors is null
            ? new(
                UseOutputAsync((broker, token) => _publisher.PrepareAsync(broker, outcomes, token), cancellationToken)
            )
            : default;

    /// <inheritdoc/>
    public string IdOf(long number) => MessageId.OfEventOutcome(_epoch, number);

    /// <inheritdoc/>
    public string AddressOf(string key) => _names.Input + NatsNames.TokenFor(key);

    /// <inheritdoc/>
    public ValueTask SendToAllAsync(ReadOnlyMemory<byte> body, CancellationToken cancellationToken) =>
        SendAsync(_names.TickSubjects(Partitions), body, cancellationToken);

    /// <inheritdoc/>
    public ValueTask SendToTimekeeperAsync(ReadOnlyMemory<byte> body, CancellationToken cancellationToken) =>
        SendAsync(_names.TickSubjects(Partitions).Take(1), body, cancellationToken);

    /// <summary>Records how far it has got, if the broker answers soon, and closes its connections.</summary>
    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync().ConfigureAwait(false);
        await Task.WhenAll(_claimChecks, _forwarding).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (_claim.IsAhead)
        {
            using var patience = new CancellationTokenSource(ClaimCheckInterval);
            await UseOutputAsync(_claim.FlushAsync, patience.Token)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await _input.DisposeAsync().ConfigureAwait(false);
        await _output.DisposeAsync().ConfigureAwait(false);
    }

    private ValueTask SendAsync(
        IEnumerable<string> subjects,
        ReadOnlyMemory<byte> body,
        CancellationToken cancellationToken
    )
    {
        Publication[] messages = [.. subjects.Select(subject => new Publication(subject, body))];
        var mostInFlight = Math.Min(messages.Length, SendingPace.MostInFlight);
        async Task AttemptAsync(IJetStream broker, CancellationToken token) =>
            (await broker.PublishAsync(messages, mostInFlight, token).ConfigureAwait(false)).ThrowIfFailed();
        return new(UseOutputAsync(AttemptAsync, cancellationToken));
    }

    private async Task UseOutputAsync(
        Func<IJetStream, CancellationToken, Task> work,
        CancellationToken cancellationToken
    )
    {
        await _outputTurn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            await _output
                .RetryAsync((session, token) => work(session.Streams, token), cancellationToken)
                .ConfigureAwait(false);
        }
        finally
        {
            _outputTurn.Release();
        }
    }

    // A worker that was replaced while it was frozen is a standby from then on, and must not say that it is ready.
    private async Task CheckClaimWhileIdleAsync(CancellationToken closing)
    {
        while (true)
        {
            await Task.Delay(ClaimCheckInterval, closing).ConfigureAwait(false);
            await UseOutputAsync(_claim.RefreshAsync, closing).ConfigureAwait(false);
        }
    }
}
