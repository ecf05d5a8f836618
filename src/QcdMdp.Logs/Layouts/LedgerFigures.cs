using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>Looks for what a ledger's rows need in order to add up, among columns whose headers say nothing.</summary>
internal static class LedgerFigures
{
    private static readonly int[] Signs = [1, -1];

    public static string Describe(ColumnRole role) =>
        role switch
        {
            ColumnRole.Opening => "the opening stock",
            ColumnRole.Closing => "the closing stock",
            ColumnRole.Received => "the units received",
            _ => "the units sold",
        };

    /// <summary>The answer that gives a column a role.</summary>
    public static Answer Name(ColumnRole role, Column column)
    {
        var name = column.Reference;
        return role switch
        {
            ColumnRole.Opening => Answer.OfLog("--opening", name, options => options with { Opening = name }),
            ColumnRole.Closing => Answer.OfLog("--closing", name, options => options with { Closing = name }),
            ColumnRole.Received => Answer.OfLog("--received", name, options => options with { Received = name }),
            _ => Answer.Demand(name),
        };
    }

    /// <returns>The map, with its waste if one such column can be nothing else.</returns>
    /// <exception cref="LogException">Such columns belong to the balance, but it is not clear as what.</exception>
    public static ColumnMap Settle(ColumnMap map, TableColumns columns)
    {
        var unnamed = columns
            .WithRole(ColumnRole.Unknown)
            .Where(column =>
                column.IsNumeric && column.Numbers.Any(number => Math.Abs(number) >= Thresholds.Ledger.FitTolerance)
            )
            .Take(Thresholds.Quantity.MaxComparedColumns)
            .ToList();
        if (unnamed.Count == 0)
        {
            return map;
        }

        var gaps = Gaps(map, columns.Table.Sample.Count);
        var missing = new[] { map.Opening, map.Received, map.Demand, map.Closing }.Count(column => column is null);
        if (missing == 0)
        {
            return WithWaste(map, unnamed.Find(column => IsClosed(Less(gaps, column, sign: 1))), columns);
        }

        // One missing figure follows from the others, so a single column that gives it changes nothing.
        var needed = unnamed.FindAll(column => (missing > 1 && Closes(gaps, column)) || ClosesWithAnother(column));
        if (needed.Count > 0)
        {
            (Column? Column, ColumnRole Role)[] figures =
            [
                (map.Opening, ColumnRole.Opening),
                (map.Received, ColumnRole.Received),
                (map.Demand, ColumnRole.Sold),
                (map.Closing, ColumnRole.Closing),
            ];
            var open = figures.Where(figure => figure.Column is null).Select(figure => figure.Role).ToList();
            throw columns.Ask(
                $"the rows add up with {Column.JoinNames(needed)}, but no header says as what.",
                [.. Assignments(needed, open)],
                mayAllBeWrong: true
            );
        }

        return map;

        bool ClosesWithAnother(Column column) =>
            unnamed.Any(other => other != column && Signs.Any(sign => Closes(Less(gaps, column, sign), other)));
    }

    /// <summary>Each way to give some columns the roles that are open.</summary>
    private static IEnumerable<Answer> Assignments(List<Column> columns, List<ColumnRole> roles) =>
        columns is [] || roles is []
            ? [Answer.All()]
            : roles.SelectMany(role =>
                Assignments(columns[1..], [.. roles.Except([role])])
                    .Select(others => Answer.All(Name(role, columns[0]), others))
            );

    private static ColumnMap WithWaste(ColumnMap map, Column? waste, TableColumns columns)
    {
        if (waste is null || waste.Numbers.Any(number => number < 0))
        {
            return map;
        }

        columns.Explain(waste, "left the shelf without being sold, since the rows add up with it");
        return map with { Waste = [.. map.Waste, waste] };
    }

    /// <summary>For each row, what came in less what went out or stayed, by the columns that are known.</summary>
    private static IEnumerable<double> Gaps(ColumnMap map, int rows)
    {
        var gaps = Enumerable.Repeat(0.0, rows);
        foreach (var column in map.Adjustments.Append(map.Opening).Append(map.Received).OfType<Column>())
        {
            gaps = Less(gaps, column, sign: column.Role == ColumnRole.OutwardAdjustment ? 1 : -1);
        }

        foreach (var column in map.Waste.Append(map.Demand).Append(map.Closing).OfType<Column>())
        {
            gaps = Less(gaps, column, sign: 1);
        }

        return gaps;
    }

    private static IEnumerable<double> Less(IEnumerable<double> gaps, Column column, int sign) =>
        gaps.Zip(column.Numbers, (gap, number) => double.IsNaN(number) ? gap : gap - (sign * number));

    private static bool Closes(IEnumerable<double> gaps, Column column) =>
        !IsClosed(gaps) && Signs.Any(sign => IsClosed(Less(gaps, column, sign)));

    private static bool IsClosed(IEnumerable<double> gaps) =>
        gaps.All(gap => Math.Abs(gap) < Thresholds.Ledger.FitTolerance);
}
