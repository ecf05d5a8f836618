namespace QcdMdp.Calendars;

/// <summary>What something does to the items of a log.</summary>
/// <param name="Usual">To an item that is not listed, such as a new one.</param>
/// <param name="Items">To those that have shown an effect of their own.</param>
internal sealed record Effect(Estimate Usual, IReadOnlyDictionary<string, Estimate> Items)
{
    public Estimate On(string key) => Items.TryGetValue(key, out var own) ? own : Usual;
}
