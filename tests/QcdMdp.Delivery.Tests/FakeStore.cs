using QcdMdp.Hosting.State;

namespace QcdMdp.Delivery.Tests;

/// <summary>A store that keeps only bytes. The worker may crash, or be refused, before or after any commit.</summary>
internal sealed class FakeStore(Mischief mischief) : IStateStore
{
    private readonly Dictionary<string, byte[]> _states = [];
    private byte[] _checkpoint = Checkpoint.Start.ToBytes();

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken)
    {
        mischief.MayCrash();
        return new(Checkpoint.FromBytes(_checkpoint));
    }

    public ValueTask<IReadOnlyList<byte[]>> LoadAsync(IReadOnlyList<string> keys, CancellationToken cancellationToken)
    {
        mischief.MayCrash();
        return new([.. keys.Select(key => _states.GetValueOrDefault(key))]);
    }

    public ValueTask CommitAsync(
        IReadOnlyList<(string Key, byte[] State)> states,
        Checkpoint checkpoint,
        CancellationToken cancellationToken
    )
    {
        mischief.MayCrash();
        foreach (var (key, state) in states)
        {
            _states[key] = state;
        }

        _checkpoint = checkpoint.ToBytes();
        mischief.MayCrash();
        return default;
    }
}
