using QcdMdp.Cli.Terminal;

namespace QcdMdp.Cli.Orders;

/// <summary>What is sent to one supplier.</summary>
/// <param name="Supplier">Null for the items that name none.</param>
/// <param name="Lines">Those with something to order.</param>
internal sealed record SupplierOrder(string? Supplier, IReadOnlyList<OrderLine> Lines)
{
    public const string NoSupplier = "No supplier";

    /// <summary>That of the lines which have a cost. Null if none has.</summary>
    public double? Value => Lines.Any(line => line.Value is not null) ? Lines.Sum(line => line.Value) : null;

    public DateOnly? Date => Lines.Min(line => line.Day?.Date);

    /// <summary>When all of it has come.</summary>
    public DateOnly? Arrives => Lines.Max(line => line.Arrives);

    public static string Money(double? value) => value?.ToString("#,0.00", null) ?? Screen.NoValue;

    public static List<SupplierOrder> Of(IEnumerable<OrderLine> lines) =>
        [
            .. lines
                .Where(line => line.Advice.Order > 0)
                .GroupBy(line => line.Item.Supplier)
                .Select(group => new SupplierOrder(group.Key, [.. group]))
                .OrderBy(order => order.Supplier is null)
                .ThenBy(order => order.Supplier, StringComparer.OrdinalIgnoreCase),
        ];
}
