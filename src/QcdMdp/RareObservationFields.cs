namespace QcdMdp;

/// <summary>
/// What few observations have. Behind one reference, they leave the struct the size of a cache line.
/// </summary>
internal sealed record RareObservationFields
{
    public static RareObservationFields None { get; } = new();

    public string? Id { get; init; }

    public int? Ordered { get; init; }

    public int? Waste { get; init; }

    public int? Fallback { get; init; }

    public IReadOnlyList<int>? Allowed { get; init; }

    public IReadOnlyList<int>? Due { get; init; }

    public IReadOnlyList<int>? LateSales { get; init; }

    public IReadOnlyDictionary<string, double>? Drivers { get; init; }

    public IReadOnlyList<IReadOnlyDictionary<string, double>>? Ahead { get; init; }

    public RareObservationFields? OrNull() => this == None ? null : this;
}
