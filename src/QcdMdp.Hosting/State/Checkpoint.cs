namespace QcdMdp.Hosting.State;

/// <summary>What is committed with every batch besides the keys.</summary>
/// <param name="Source">The name of the log that the position is in, or empty.</param>
/// <param name="Position">The last message whose effect is stored.</param>
/// <param name="KeysByMode">How many keys are in each <see cref="Mode"/>, in memory or not.</param>
internal sealed record Checkpoint(string Source, long Position, IReadOnlyList<long> KeysByMode)
{
    public static Checkpoint Start { get; } = new("", 0, [0, 0, 0]);
}
