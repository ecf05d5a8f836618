using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Weighing;

/// <summary>Lists a table's whole readings, and takes a clear winner or asks.</summary>
internal static class ReadingSearch
{
    /// <summary>The key of a layout that has found its own quantities.</summary>
    public static List<Column> SettleKey(TableColumns columns, List<KeyChoice> keys) =>
        Settle(columns, keys.ConvertAll(key => new WholeReading(key)), objections: []).Key.Columns;

    /// <summary>The best reading of a table without stock levels.</summary>
    /// <param name="columns">The table.</param>
    /// <param name="keys">The keys that it may have.</param>
    /// <param name="rowsUnder">Its rows under each.</param>
    public static WholeReading SettleSales(
        TableColumns columns,
        List<KeyChoice> keys,
        Func<KeyChoice, SalesRows> rowsUnder
    )
    {
        var readings = new List<WholeReading>();
        var reasons = new Dictionary<WholeReading, Weighed<UnitsCandidate>>();
        foreach (var key in keys)
        {
            var plain = new WholeReading(key, rowsUnder(key));
            if (columns.GivenDemand is not null || columns.CountsRows)
            {
                readings.Add(plain with { Demand = columns.GivenDemand });
                continue;
            }

            // Among equals, the first is taken.
            foreach (var candidate in plain.Rows!.Numbers.OrderBy(units => units.Column.Name.Words.Length))
            {
                var units = new Weighed<UnitsCandidate>(candidate, Evidence.OfUnits);
                readings.Add(
                    plain with
                    {
                        Demand = candidate.Column,
                        UnitsScore = units.Score,
                        UnitsDoubt = units.Doubt,
                    }
                );
                reasons.Add(readings[^1], units);
            }

            readings.Add(plain with { UnitsScore = new Weighed<SalesRows>(plain.Rows, Evidence.OfOneUnitARow).Score });
            readings.Add(
                plain with
                {
                    IsWide = true,
                    UnitsScore = new Weighed<SalesRows>(plain.Rows, Evidence.OfItemsAcross).Score,
                }
            );
        }

        // What has nothing for it is not even offered, unless its header would lead one to expect it.
        readings.RemoveAll(reading =>
            reading.UnitsScore <= 0 && !IsWorthOffering(reading, reasons.GetValueOrDefault(reading))
        );
        var objections = reasons
            .Values.Where(units => IsExpected(units) && !units.IsPlausible)
            .Select(units => $"{units.Candidate.Column} {units.Objection}");
        var best = Settle(columns, readings, [.. objections.Distinct()]);
        foreach (var (reading, units) in reasons.Where(reason => reason.Key.Key == best.Key))
        {
            var why =
                reading == best
                    ? units.Support
                    : units.Objection ?? (units.IsPlausible ? "is less likely to be the units sold" : null);
            if (why is not null)
            {
                columns.Explain(reading.Demand!, why);
            }
        }

        return best;
    }

    private static bool IsExpected(Weighed<UnitsCandidate> units) =>
        units.Candidate.IsHeaded || units.Candidate.Role == Words.ColumnRole.Received;

    private static bool IsWorthOffering(WholeReading reading, Weighed<UnitsCandidate>? units) =>
        units is null
            ? !reading.IsWide && !reading.Rows!.ArePeriods
            : IsExpected(units) || (units.Candidate.IsUnheaded && !units.Candidate.IsIdentifier);

    private static WholeReading Settle(TableColumns columns, List<WholeReading> readings, List<string> objections)
    {
        if (readings is [])
        {
            throw columns.Refusal(
                "no column holds what may be the units sold. Export them, or name their column with --demand."
            );
        }

        var ranked = readings
            .OrderByDescending(reading => reading.IsPlausible)
            .ThenByDescending(reading => reading.Score)
            .ToList();
        if (ranked is not [{ IsPlausible: true } best, ..] || HasUnusedCodes(best, ranked))
        {
            var lack = ranked.Exists(reading => reading.IsPlausible)
                ? "no header names the item"
                : "no column is clearly the units sold";
            throw Ask(
                columns,
                $"{(objections is [] ? lack : string.Join(", and ", objections))}.",
                ranked,
                isComplete: false
            );
        }

        // Where nothing bears a column out, each row may be one unit, though nothing bears that out either.
        var rivals = ranked.Where(reading =>
            reading.IsPlausible || (reading.Demand is null && reading.Key == best.Key)
        );
        List<WholeReading> close = [best, .. rivals.Where(best.IsRivalledBy)];
        if (close.Count > 1)
        {
            throw Ask(
                columns,
                Describe(close),
                [.. close.Union(ranked.Where(reading => reading.IsPlausible))],
                isComplete: best.Demand?.Role != Words.ColumnRole.Unknown
                    && best.Key.Item?.Candidate.Heading != ItemHeading.None
            );
        }

        if (best.Key.Item is { Support: { } support } item)
        {
            columns.Explain(item.Candidate.Column, support);
        }

        return best;
    }

    // With no item every row would go to one, though numbers under an unknown header may be the items.
    private static bool HasUnusedCodes(WholeReading best, List<WholeReading> readings) =>
        best.Key.Item is null
        && readings.Exists(reading => reading.Key.Item is { } codes && codes.Candidate.Column != best.Demand);

    private static string Describe(List<WholeReading> close)
    {
        var items = close.Select(reading => reading.Key.Item?.Candidate.Column).OfType<Column>().Distinct().ToList();
        var units = close.Select(reading => reading.Demand).OfType<Column>().Distinct().ToList();
        var ways = new List<string>();
        AddIf(items.Count > 1, $"any of {Column.JoinNames(items)} may name the item");
        AddIf(
            units.Count > 0 && !close.TrueForAll(close[0].HasSameUnitsAs),
            $"{(units.Count > 1 ? "any of " : "")}{Column.JoinNames(units)} may be the units sold"
        );
        AddIf(
            units.Count > 0 && close.Exists(reading => reading is { Demand: null, IsWide: false }),
            "each row may be one unit"
        );
        AddIf(close.Exists(reading => reading.IsWide), "each column of numbers may be an item");
        return $"{string.Join(", or ", ways)}.";

        void AddIf(bool holds, string way) => ways.AddRange(holds ? [way] : []);
    }

    /// <summary>Each answer names only what the readings differ in, and what a reading could not do without.</summary>
    private static LogException Ask(TableColumns columns, string cause, List<WholeReading> readings, bool isComplete)
    {
        var keys = readings.Select(reading => reading.Key).Distinct().ToList();
        var answers = readings.ConvertAll(reading => Answer.All(KeyOf(reading.Key.Columns), UnitsOf(reading)));
        if (
            keys is [var first, var second, ..]
            && second.IsPlausible
            && readings[0].Key.Item?.Candidate.Heading > ItemHeading.None
        )
        {
            answers.Add(Answer.All(KeyOf([.. first.Columns.Union(second.Columns)]), UnitsOf(readings[0])));
        }

        return columns.Ask(cause, answers, mayAllBeWrong: !isComplete);

        Answer? KeyOf(List<Column> key) => keys.Count > 1 ? Answer.Key(key.Select(column => column.Reference)) : null;

        Answer? UnitsOf(WholeReading reading) =>
            reading switch
            {
                { IsWide: true, Rows.WideColumns: [] } when keys is [_] => Answer.All(
                    Answer.Key(reading.Key.Columns.Select(site => site.Reference)),
                    Answer.Layout(LogLayout.ItemsAcross)
                ),
                { IsWide: true } => Answer.Layout(LogLayout.ItemsAcross),
                _ when reading.Rows is null || columns.GivenDemand is not null || columns.CountsRows => null,
                _ => Answer.Demand(reading.Demand?.Reference ?? LogOptions.None),
            };
    }
}
