using QcdMdp.Logs.Stock;

namespace QcdMdp.Logs;

/// <summary>
/// One way to read a file that has several. The whole file has been read that way, and nothing was wrong.
/// </summary>
/// <param name="Flags">What to add to a command to choose it.</param>
/// <param name="Items">The number of keys.</param>
/// <param name="Units">The units sold. In a stock list, those that can be counted on, with what is on order.</param>
/// <param name="Largest">The few items that have most of those units.</param>
public sealed record PossibleReading(string Flags, int Items, long Units, IReadOnlyList<ItemTotal> Largest)
{
    /// <summary>For a log: the options that choose this reading.</summary>
    public LogOptions? LogOptions { get; init; }

    /// <summary>For a log: all that it then holds.</summary>
    public LogSummary? Summary { get; init; }

    /// <summary>For a stock list: the options that choose this reading.</summary>
    public StockOptions? StockOptions { get; init; }

    /// <summary>The flags, and what they give, in one line.</summary>
    public override string ToString()
    {
        var periods = Summary is null ? "" : Invariant($", {Summary.Periods:N0} periods");
        var dates = Summary?.First is null
            ? ""
            : Invariant($" from {Summary.First:yyyy-MM-dd} to {Summary.Last:yyyy-MM-dd}");
        var largest = Largest.Select(item => Invariant($"{MessageText.OneLine(item.Key)} {item.Units:N0}"));
        return Invariant(
            $"{Flags}: {Items:N0} item{(Items == 1 ? "" : "s")}{periods}{dates}, {Units:N0} units "
                + $"({string.Join(", ", largest)})"
        );
    }
}
