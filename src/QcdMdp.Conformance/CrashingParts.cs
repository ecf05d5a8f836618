using QcdMdp.Hosting.State;
using QcdMdp.Hosting.Transport;

namespace QcdMdp.Conformance;

/// <summary>
/// A store in memory that outlasts workers, and a wrapper for their sink. Either can end a worker's life.
/// </summary>
internal sealed class CrashingParts : IStateStore, IDecisionSink
{
    private readonly Dictionary<string, byte[]> _states = [];
    private byte[] _checkpoint = Checkpoint.Start.ToBytes();
    private long _position;

    /// <summary>The sink of the worker that now lives.</summary>
    public IDecisionSink? Sink { get; set; }

    /// <summary>Where the next batch that reads any new message crashes. Null for nowhere.</summary>
    public CrashPoint? NextCrash { get; set; }

    private bool IsBatchNew { get; set; }

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken)
    {
        IsBatchNew = false;
        return new(Checkpoint.FromBytes(_checkpoint));
    }

    public ValueTask<IReadOnlyList<byte[]?>> LoadAsync(
        IReadOnlyList<string> keys,
        CancellationToken cancellationToken
    ) => new([.. keys.Select(_states.GetValueOrDefault)]);

    public ValueTask CommitAsync(
        IReadOnlyList<(string Key, byte[] State)> states,
        Checkpoint checkpoint,
        CancellationToken cancellationToken
    )
    {
        IsBatchNew = checkpoint.Position > _position;
        CrashIfAt(CrashPoint.BeforeCommit);
        foreach (var (key, state) in states)
        {
            _states[key] = state;
        }

        _checkpoint = checkpoint.ToBytes();
        _position = checkpoint.Position;
        CrashIfAt(CrashPoint.AfterCommit);
        return default;
    }

    public ValueTask PrepareAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken) =>
        Sink!.PrepareAsync(outcomes, cancellationToken);

    public async ValueTask PublishAsync(IReadOnlyList<Outcome> outcomes, CancellationToken cancellationToken)
    {
        await Sink!.PublishAsync(outcomes, cancellationToken).ConfigureAwait(false);
        CrashIfAt(CrashPoint.AfterPublish);
    }

    private void CrashIfAt(CrashPoint point)
    {
        if (NextCrash == point && IsBatchNew)
        {
            NextCrash = null;
            throw new CrashException();
        }
    }

    internal sealed class CrashException : Exception;
}
