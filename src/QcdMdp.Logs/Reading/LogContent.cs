using QcdMdp.Inventory;

namespace QcdMdp.Logs.Reading;

/// <summary>What <see cref="Log"/> asks of each family of layouts: sales, a ledger or transitions.</summary>
internal abstract class LogContent
{
    public abstract LogLayout Layout { get; }

    public abstract LogSummary Summary();

    public abstract IReadOnlyList<DemandSeries> Series();

    public abstract IEnumerable<Observation> Observations();

    /// <summary>The row of the observation last yielded.</summary>
    public abstract (string File, long Line) LastRow();

    public abstract void Reject(string file, long line, string reason);

    protected static InvalidOperationException NothingToReject() =>
        new("No observation has been read, so there is no row to reject.");
}
