using QcdMdp.Logs;
using QcdMdp.Ordering;

namespace QcdMdp.Cli.Orders;

/// <summary>What a shop calls a log's periods and units.</summary>
/// <param name="Period">Such as "day".</param>
/// <param name="Unit">Its measure.</param>
internal sealed record ShopWords(string Period, ShopUnit Unit)
{
    public static ShopWords Of(Log log) =>
        new(
            LogDates.PeriodName(log.Summary),
            new(log.Options.Unit ?? 1, log.Summary.Reading.GetValueOrDefault("unitName"))
        );

    /// <summary>Such as "1.2 → 2.6 kg a day".</summary>
    public string Change(double before, double after)
    {
        var measure = Unit is { Size: not 1, Name: { } name } ? $" {name}" : "";
        return Invariant($"{Unit.QuantityOf(before):#,0.#} → {Unit.QuantityOf(after):#,0.#}{measure} a {Period}");
    }
}
