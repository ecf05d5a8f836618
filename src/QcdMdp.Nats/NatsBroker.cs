using System.Globalization;
using Microsoft.Extensions.Logging;
using QcdMdp.Hosting.Monitoring;
using QcdMdp.Nats.Connection;
using QcdMdp.Nats.Input;

namespace QcdMdp.Nats;

/// <summary>
/// The broker that the settings name, for a cluster or a plant to build on. Resolve it from dependency injection.
/// </summary>
public sealed class NatsBroker : IAsyncDisposable, IDisposable
{
    /// <summary>The value of <c>QcdMdp:Source</c> that chooses this broker.</summary>
    public const string SourceName = "nats";

    /// <summary>Each partition takes two connections, so far more would exhaust a broker.</summary>
    private const int MostPartitions = 4096;

    private static readonly TimeSpan AnswerTime = TimeSpan.FromSeconds(5);

    private readonly BrokerContext _context;
    private readonly BrokerWatch _watch;
    private readonly LostInputLog _lostInput;
    private int _partitions;

    internal NatsBroker(NatsSettings settings, WorkerHealth health, ILogger logger)
    {
        _context = new BrokerContext(settings, health, logger);
        _watch = new BrokerWatch(_context);
        _lostInput = new LostInputLog(health, settings.Names.InputStream);
    }

    /// <summary>The broker's URLs, with no secret in them.</summary>
    public string Address => _context.Settings.Address;

    /// <summary>Asks how many partitions the broker maps observations to. It waits for a broker that is down.</summary>
    /// <exception cref="Microsoft.Extensions.Options.OptionsValidationException">
    /// The broker has no such mapping.
    /// </exception>
    public async Task<int> CountPartitionsAsync(CancellationToken cancellationToken)
    {
        var link = new BrokerLink(_context, "The broker");
        await using var owned = link.ConfigureAwait(false);
        var subject = await link.RetryAsync(AskForMappedSubjectAsync, cancellationToken).ConfigureAwait(false);
        var isNumber = int.TryParse(
            subject.Split('.')[^1],
            NumberStyles.None,
            CultureInfo.InvariantCulture,
            out var count
        );
        if (!isNumber || count is < 1 or > MostPartitions)
        {
            throw SettingsReader.Refusal(
                $"The broker at {Address} does not map {_context.Names.Input}* to partitions, which a cluster needs. "
                    + "Start it with config/service/nats-cluster.conf, with your prefix in its subjects."
            );
        }

        _partitions = count;
        return count;
    }

    /// <summary>The source and sink of one partition. Opening it takes the partition from whoever had it.</summary>
    /// <exception cref="InvalidOperationException">The partitions have not been counted.</exception>
    public NatsTransport CreateTransport(int partition) =>
        _partitions > 0
            ? new(_context, _watch, _lostInput, partition) { Partitions = _partitions }
            : throw new InvalidOperationException($"Call {nameof(CountPartitionsAsync)} first.");

    /// <summary>
    /// The plant's side of the broker, for <c>SimulatedFeed.Drive</c>: sends observations, and gives the decisions of
    /// whichever worker answers. Each request is sent as a reset, so that a plant can be run again.
    /// </summary>
    public IObservable<Decision> Exchange(IObservable<Observation> observations) =>
        PlantExchange.Create(observations, _context);

    /// <summary>Closes the connection that watches the broker.</summary>
    public ValueTask DisposeAsync() => _watch.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => DisposeAsync().AsTask().GetAwaiter().GetResult();

    internal NatsTransport CreateLoneTransport() => new(_context, _watch, _lostInput, partition: null);

    // Sends itself a message and sees under which subject it arrives, so that the number is set in one place.
    private async Task<string> AskForMappedSubjectAsync(BrokerSession session, CancellationToken cancellationToken)
    {
        var question = _context.Names.PartitionCount;
        var connection = session.Connection;
        var mapped = await connection
            .SubscribeCoreAsync<byte[]>(question + ".*", cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        var unmapped = await connection
            .SubscribeCoreAsync<byte[]>(question, cancellationToken: cancellationToken)
            .ConfigureAwait(false);
        await connection.PublishAsync(question, cancellationToken: cancellationToken).ConfigureAwait(false);

        var either = Task.WhenAny(
            mapped.Msgs.ReadAsync(cancellationToken).AsTask(),
            unmapped.Msgs.ReadAsync(cancellationToken).AsTask()
        );
        var arrival = await either.Unwrap().WaitAsync(AnswerTime, cancellationToken).ConfigureAwait(false);
        return arrival.Subject;
    }
}
