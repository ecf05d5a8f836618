using System.Globalization;
using Microsoft.Extensions.Logging;
using NATS.Client.Core;
using NATS.Client.JetStream;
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
        var subject = await link.RetryAsync(
                (session, token) => AskForMappedSubjectAsync(session.Connection, token),
                cancellationToken
            )
            .ConfigureAwait(false);
        _partitions = PartitionsIn(subject);
        return _partitions;
    }

    /// <summary>
    /// For moving state into a cluster: how many partitions there are, and the one that each key belongs to. That goes
    /// by the token with which the input last has the key, or else by the key itself.
    /// </summary>
    /// <exception cref="IOException">The broker cannot be used.</exception>
    public async Task<(int Partitions, Func<string, int> PartitionOf)> FindPartitionsAsync(
        CancellationToken cancellationToken
    )
    {
        var names = _context.Names;
        var partitions = 0;
        var subjects = new Dictionary<string, string>();
        await ShortConnection.UseAsync(_context, AskAsync).ConfigureAwait(false);
        return (partitions, PartitionOf);

        async Task AskAsync(NatsJSContext jetStream)
        {
            partitions = PartitionsIn(
                await AskForMappedSubjectAsync(jetStream.Connection, cancellationToken).ConfigureAwait(false)
            );
            await new StreamCreator(jetStream, _context).CreateMissingAsync(cancellationToken).ConfigureAwait(false);
            subjects = await KeyTokens.FindUnusualAsync(jetStream, names, cancellationToken).ConfigureAwait(false);
        }

        int PartitionOf(string key)
        {
            var subject = subjects.GetValueOrDefault(key) ?? names.Input + NatsNames.TokenFor(key);
            var partition = names.PartitionOf(subject, partitions);
            return partition >= 0 && partition < partitions
                ? partition
                : throw SettingsReader.Refusal(
                    $"The key {MessageText.Quote(key)} is sent to {MessageText.Quote(subject)}, which no "
                        + $"partition reads. Send it with one token that has no dots."
                );
        }
    }

    /// <summary>True if a stored <c>Checkpoint.Source</c> names this deployment's input.</summary>
    public bool IsSourceOf(string source) =>
        source?.StartsWith(_context.Names.InputStream + " ", StringComparison.Ordinal) == true;

    /// <summary>The source and sink of one partition. Opening it takes the partition from whoever had it.</summary>
    /// <exception cref="InvalidOperationException">The partitions have not been counted.</exception>
    public NatsTransport CreateTransport(int partition) =>
        _partitions > 0
            ? new(_context, _watch, _lostInput, partition, _partitions)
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

    internal NatsTransport CreateLoneTransport() => new(_context, _watch, _lostInput, partition: null, partitions: 0);

    internal NatsDeadLetters CreateDeadLetters() => new(_context);

    private int PartitionsIn(string mappedSubject)
    {
        var isNumber = int.TryParse(
            mappedSubject.Split('.')[^1],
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

        return count;
    }

    // Sends itself a message and sees under which subject it arrives, so that the number is set in one place.
    private async Task<string> AskForMappedSubjectAsync(INatsConnection connection, CancellationToken cancellationToken)
    {
        var question = _context.Names.PartitionCount;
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
