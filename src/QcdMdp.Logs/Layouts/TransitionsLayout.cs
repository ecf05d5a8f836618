using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Weighing;

namespace QcdMdp.Logs.Layouts;

/// <summary>A row is an observation: <c>key,step,state,action,nextState</c>.</summary>
internal static class TransitionsLayout
{
    public static ColumnMap? TryRecognise(TableColumns columns)
    {
        if (!columns.Allows(LogLayout.Transitions) || (columns.FlagsSayLedger && !columns.IsLayoutGiven))
        {
            return null;
        }

        var fields = FindFields(columns);
        if (!TransitionField.Required.All(fields.ContainsKey))
        {
            columns.ThrowIfLayoutGiven("transitions need the columns state, action and nextState.");
            return null;
        }

        // The time is looked for again, since the step would have passed for one.
        var time = columns.Options.Time is null
            ? TimeColumnFinder.Find([.. columns.All.Except(fields.Values)])
            : columns.Time;
        if (time is SingleTimeColumn runningNumber && !time.HoldsDates())
        {
            fields.TryAdd(TransitionField.Step, runningNumber.Column);
            time = null;
        }

        var key = columns.GivenKey ?? FindKey(columns, fields);
        if (time is null || fields.ContainsKey(TransitionField.Step))
        {
            return new ColumnMap(LogLayout.Transitions, columns.All)
            {
                Key = key,
                Time = time,
                TransitionFields = fields,
            };
        }

        // With dates and no steps, the calendar has to number the rows, which is what a ledger does.
        return new ColumnMap(LogLayout.Ledger, columns.All)
        {
            Key = key,
            Time = time,
            Opening = fields[TransitionField.State],
            Received = fields[TransitionField.Action],
            Closing = fields[TransitionField.NextState],
            Waste = fields.TryGetValue(TransitionField.Waste, out var waste) ? [waste] : [],
        };
    }

    private static Dictionary<string, Column> FindFields(TableColumns columns)
    {
        var fields = new Dictionary<string, Column>();
        foreach (var name in TransitionField.All)
        {
            if (FindField(columns, name) is { } column)
            {
                fields[name] = column;
            }
        }

        return fields;
    }

    private static Column? FindField(TableColumns columns, string name) =>
        columns.All.Find(column => column.Name.Folded.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static List<Column> FindKey(TableColumns columns, Dictionary<string, Column> fields)
    {
        if (FindField(columns, "key") is { } key)
        {
            return [key];
        }

        var candidates = KeyColumns.Candidates(columns.Unclaimed.Except(fields.Values));
        Column[] time = fields.TryGetValue(TransitionField.Step, out var step) ? [step] : [];
        return ReadingSearch.SettleKey(columns, new KeySearch(columns, candidates, time).List(oneRowPerPeriod: false));
    }
}
