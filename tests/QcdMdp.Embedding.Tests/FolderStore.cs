using System.Text.Json;
using QcdMdp.Hosting.State;

namespace QcdMdp.Embedding.Tests;

/// <summary>A state store as a user would write one: a single file, replaced whole at each commit.</summary>
internal sealed class FolderStore(string folder) : IStateStore
{
    private readonly string _path = Path.Combine(folder, "state.json");

    public ValueTask<Checkpoint> ReadCheckpointAsync(CancellationToken cancellationToken) =>
        new(Checkpoint.FromBytes(Read().Checkpoint));

    public ValueTask<IReadOnlyList<byte[]>> LoadAsync(IReadOnlyList<string> keys, CancellationToken cancellationToken)
    {
        var states = Read().States;
        return new([.. keys.Select(key => states.GetValueOrDefault(key))]);
    }

    public async ValueTask CommitAsync(
        IReadOnlyList<(string Key, byte[] State)> states,
        Checkpoint checkpoint,
        CancellationToken cancellationToken
    )
    {
        var contents = Read() with { Checkpoint = checkpoint.ToBytes() };
        foreach (var (key, state) in states)
        {
            contents.States[key] = state;
        }

        var draft = _path + ".new";
        await File.WriteAllTextAsync(draft, JsonSerializer.Serialize(contents), cancellationToken);
        File.Move(draft, _path, overwrite: true);
    }

    private Contents Read() =>
        File.Exists(_path)
            ? JsonSerializer.Deserialize<Contents>(File.ReadAllText(_path))
            : new Contents(Checkpoint.Start.ToBytes(), []);

    private sealed record Contents(byte[] Checkpoint, Dictionary<string, byte[]> States);
}
