using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Reading;

/// <summary>Says why each column was chosen or not. It quotes only statuses: other cells may be a customer's.</summary>
internal static class ColumnReasons
{
    /// <summary>More than any export has, and few enough to read.</summary>
    private const int MaxListed = 200;

    public static List<ColumnReading> List(ColumnMap map, LogOptions options)
    {
        var used = map.ColumnsByUse()
            .SelectMany(use => use.Value.Except(map.WideColumns), (use, column) => (Use: use.Key, Column: column))
            .Select(pair => new ColumnReading(
                $"{pair.Column}",
                pair.Use,
                WhyChosen(pair.Use, pair.Column, map, options)
            ));
        var ignored = map.IgnoredColumns()
            .Select(column => new ColumnReading($"{column}", Use: null, WhyNot(column, map)));
        return [.. used.Concat(ignored).Take(MaxListed)];
    }

    private static string WhyChosen(string use, Column column, ColumnMap map, LogOptions options)
    {
        if (IsGiven(use, options))
        {
            return $"is named by --{use}";
        }

        if (options.Saved?.Demand is not null && use is "key" or "time" or "demand")
        {
            return "is named by the profile";
        }

        if (use == "rowsChosenBy")
        {
            return map.Reasons.GetValueOrDefault(column, "says which rows are demand");
        }

        if (map.System is not null && use is "key" or "time" or "demand")
        {
            return "is named by the profile";
        }

        return use switch
        {
            "key" when column.Name.Mentions(Term.Site) => "is headed as a site",
            "key" => map.Reasons.GetValueOrDefault(column, "tells the items apart"),
            "keyIfBlank" => "names the item in a row that has no code",
            "time" => column.IsDate ? "holds the dates" : "holds the period or the time of day",
            "cancelled" => "is taken off the units",
            "unitOfMeasure" => "must be the same in all of an item's rows",
            "orderNumber" => "joins the lines of an order, of which only one has its status",
            "daysOutOfStock" => "scales each period's sales up to all of its days",
            "inStock" => "marks the periods whose sales are only a floor",
            "drivers" => "is named as known ahead",
            "closed" => "marks the periods in which nobody could buy",
            _ when map.Reasons.TryGetValue(column, out var reason) => reason,
            _ => "is headed as that",
        };
    }

    private static bool IsGiven(string use, LogOptions options) =>
        use switch
        {
            "key" => options.Key is { Count: > 0 },
            "time" => options.Time is { Count: > 0 },
            "demand" => options.Demand is not null,
            "opening" => options.Opening is not null,
            "received" => options.Received is not null,
            "closing" => options.Closing is not null,
            "waste" => options.Waste is not null,
            _ => false,
        };

    // Null unless the column plainly is one, and varies.
    private static string? KindOfDriver(Column column)
    {
        if (DriverNames.IsPrice(column.Header) && (column.IsNumeric || column.HasCurrency))
        {
            return column.DistinctValues.Count > 1 ? "a price" : null;
        }

        var isPromotion =
            DriverNames.IsPromotion(column.Header) && (column.IsFlag || (column.IsNumeric && !column.Name.IsCode()));
        return isPromotion && column.CountDistinctCells() > 1 ? "a promotion" : null;
    }

    private static string WhyNot(Column column, ColumnMap map) =>
        column switch
        {
            _ when column.Name.IsCustomer() => "is about the customer",
            _ when KindOfDriver(column) is { } kind =>
                $"is {kind}, which may move demand. To use it, add --drivers \"{column}\"",
            _ when map.Reasons.TryGetValue(column, out var reason) => reason,
            { IsEmpty: true } => "is blank",
            { IsDate: true } => "is another date",
            { IsFlag: true, IsText: true } => "is yes or no",
            _ when column.HasCurrency || (column.IsNumeric && column.Name.Mentions(Term.Money)) => "is money",
            _ when column.HasMoreBlanksThan(Thresholds.Key.MaxBlankSiteShare) => "is often blank",
            { Role: ColumnRole.StockLevel } => "is a stock level, but no balance",
            _ => "is not needed",
        };
}
