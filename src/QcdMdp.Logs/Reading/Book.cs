using QcdMdp.Inventory;

namespace QcdMdp.Logs.Reading;

/// <summary>A recognised log: what <see cref="Log"/> asks of each family of layouts.</summary>
internal abstract class Book
{
    public abstract LogLayout Layout { get; }

    public abstract LogSummary Summary();

    public abstract IReadOnlyList<DemandSeries> Series();

    public virtual IEnumerable<Observation> Observations() =>
        throw new InvalidOperationException(
            $"A log of the layout {MessageText.KebabCase(Layout)} has no stock levels, and so no observations. Use Series()."
        );

    public virtual void RejectLast(string reason) =>
        throw new InvalidOperationException("No observation has been read, so there is no row to reject.");
}
