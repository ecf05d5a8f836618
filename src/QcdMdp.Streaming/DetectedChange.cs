namespace QcdMdp.Streaming;

/// <summary>A change of level in one key's numbers.</summary>
/// <param name="Key">Whose they are.</param>
/// <param name="Began">The time of the first value at the new level.</param>
/// <param name="Noticed">The time of the value that made it sure.</param>
/// <param name="Before">The level just before.</param>
/// <param name="After">The new level, from the few values since.</param>
public sealed record DetectedChange(
    string Key,
    DateTimeOffset Began,
    DateTimeOffset Noticed,
    double Before,
    double After
);
