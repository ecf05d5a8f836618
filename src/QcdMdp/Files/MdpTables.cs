using System.Text.Json;
using QcdMdp.Models;
using static QcdMdp.Files.JsonReaders;

namespace QcdMdp.Files;

/// <summary>
/// Reads a regime in the MDP Toolbox layout: transitions[action][state][next], with costs[state][action] or
/// rewards[state][action]. Null forbids an action in either table. A row of transitions may also be an object of the
/// entries that are not 0, by the next state's name.
/// </summary>
internal static class MdpTables
{
    /// <summary>Marks a name that several states have.</summary>
    private const int Ambiguous = -1;

    /// <summary>Null if the tables are wrong, or the lists of names could not be read.</summary>
    public static FiniteMdp? Read(JsonFields fields, string?[]? states, string?[]? actions)
    {
        var problems = fields.Problems;
        var problemsBefore = problems.Count;
        var transitions = fields.Required("transitions", ListOf(ListOf(RowOver(states))));
        var costs = fields.Optional("costs", ListOf(ListOf(Number)));
        var rewards = fields.Optional("rewards", ListOf(ListOf(Number)));
        if (fields.Has("costs") == fields.Has("rewards"))
        {
            problems.Add(fields.PlaceOf("costs"), $"or rewards must be given, but not both.");
        }

        if (problems.Count > problemsBefore || states is null || actions is null)
        {
            return null;
        }

        var costTable = costs is null
            ? new CostTable("rewards", rewards!, Sign: -1)
            : new CostTable("costs", costs, Sign: 1);
        CheckSizes(fields, costTable, transitions!, states.Length, actions.Length);
        if (problems.Count > problemsBefore)
        {
            return null;
        }

        string[] stateNames = [.. states.Select(state => state ?? "")];
        string[] actionNames = [.. actions.Select(action => action ?? "")];
        return new FiniteMdp(stateNames, actionNames, Outcomes, Cost) { CostTableName = costTable.Name };

        IEnumerable<(int, double)> Outcomes(int state, int action) => transitions![action]![state]!.Entries;

        double? Cost(int state, int action) =>
            transitions![action]![state] is null ? null : costTable.Entries[state]![action] * costTable.Sign;
    }

    private static JsonReader<Row> RowOver(string?[]? states)
    {
        var names = states?.Select(name => name ?? "").ToArray() ?? [];
        var placeByName = new Dictionary<string, int>();
        foreach (var (index, name) in names.Index())
        {
            placeByName[name] = placeByName.ContainsKey(name) ? Ambiguous : index;
        }

        return (element, place, problems) =>
            element.ValueKind == JsonValueKind.Object && states is not null
                ? ReadFaultlessRow(element, placeByName) ?? ReadNamedRow(element, place, problems, placeByName)
                : ReadFullRow(element, place, problems);
    }

    private static Row? ReadFullRow(JsonElement element, string place, Problems problems)
    {
        if (element.ValueKind != JsonValueKind.Array)
        {
            ListOf(Number)(element, place, problems);
            return null;
        }

        var entries = new List<(int, double)>();
        foreach (var (next, entry) in element.EnumerateArray().Index())
        {
            // Most entries of a large table are 0, and are passed over before a place is formatted for them.
            var isZero = entry.ValueKind == JsonValueKind.Number && entry.TryGetDouble(out var value) && value == 0;
            if (!isZero)
            {
                // A null probability becomes NaN, which the scenario's rules refuse.
                var isNull = entry.ValueKind == JsonValueKind.Null;
                entries.Add((next, isNull ? double.NaN : Number(entry, $"{place}[{next}]", problems) ?? 0));
            }
        }

        return new Row(entries, element.GetArrayLength());
    }

    // Null if anything in it needs a message. Most of the time of a large table would go into naming places.
    private static Row? ReadFaultlessRow(JsonElement element, Dictionary<string, int> placeByName)
    {
        var entries = new List<(int Next, double Probability)>();
        foreach (var entry in element.EnumerateObject())
        {
            // Rising places cannot repeat, and are not those of an unknown or ambiguous name.
            var next = placeByName.GetValueOrDefault(entry.Name, Ambiguous);
            var isInOrder = next > (entries.Count == 0 ? Ambiguous : entries[^1].Next);
            if (
                !isInOrder
                || entry.Value.ValueKind != JsonValueKind.Number
                || !entry.Value.TryGetDouble(out var probability)
                || !double.IsFinite(probability)
            )
            {
                return null;
            }

            entries.Add((next, probability));
        }

        return new Row(entries, placeByName.Count, IsNamed: true);
    }

    private static Row ReadNamedRow(
        JsonElement element,
        string place,
        Problems problems,
        Dictionary<string, int> placeByName
    )
    {
        var entries = new List<(int, double)>();
        foreach (var (name, probability) in MapOf<double?>(Number)(element, place, problems)!)
        {
            if (!placeByName.TryGetValue(name, out var next))
            {
                var cure = problems.HasRoom ? MessageText.SuggestName(name, placeByName.Keys) : "";
                problems.Add(place, $"names {MessageText.Quote(name)}, which is not in states. {cure}");
            }
            else if (next == Ambiguous)
            {
                problems.Add(place, $"names {MessageText.Quote(name)}, which several states are called. Rename them.");
            }
            else
            {
                entries.Add((next, probability!.Value));
            }
        }

        return new Row(entries, placeByName.Count, IsNamed: true);
    }

    private static void CheckSizes(
        JsonFields fields,
        CostTable costTable,
        Row?[]?[] transitions,
        int states,
        int actions
    )
    {
        var hasEveryState = CheckLength(fields, costTable.Name, costTable.Entries.Length, states, "state");
        var hasEveryAction = CheckLength(fields, "transitions", transitions.Length, actions, "action");
        if (!hasEveryState || !hasEveryAction)
        {
            return;
        }

        foreach (var (state, row) in costTable.Entries.Index())
        {
            CheckLength(fields, $"{costTable.Name}[{state}]", row?.Length, actions, "action");
        }

        foreach (var (action, matrix) in transitions.Index())
        {
            if (!CheckLength(fields, $"transitions[{action}]", matrix?.Length, states, "state"))
            {
                continue;
            }

            foreach (var (state, row) in matrix!.Index())
            {
                if (row is { IsNamed: false })
                {
                    CheckLength(fields, $"transitions[{action}][{state}]", row.Length, states, "next state");
                }
            }
        }
    }

    private static bool CheckLength(JsonFields fields, string name, int? length, int needed, string entryName)
    {
        if (length == needed)
        {
            return true;
        }

        fields.Problems.Add(
            fields.PlaceOf(name),
            $"has {length ?? 0} entries, but needs {needed}: one for each {entryName}."
        );
        return false;
    }

    /// <summary>The costs or the rewards, by state and action, with the sign that turns an entry into a cost.</summary>
    private sealed record CostTable(string Name, double?[]?[] Entries, int Sign);

    /// <summary>The entries of a row that are not 0, and how many it has with its zeros.</summary>
    private sealed record Row(List<(int Next, double Probability)> Entries, int Length, bool IsNamed = false);
}
