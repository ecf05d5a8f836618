using QcdMdp.Models;
using static QcdMdp.Files.JsonReaders;

namespace QcdMdp.Files;

/// <summary>
/// Reads a regime in the MDP Toolbox layout: transitions[action][state][next], with costs[state][action] or
/// rewards[state][action]. Null forbids an action in either table.
/// </summary>
internal static class MdpTables
{
    /// <summary>Null if the tables are wrong, or the lists of names could not be read.</summary>
    public static FiniteMdp? Read(JsonFields fields, string?[]? states, string?[]? actions)
    {
        var problems = fields.Problems;
        var problemsBefore = problems.Count;
        var transitions = fields.Required("transitions", ListOf(ListOf(ListOf(Number))));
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
        return new FiniteMdp(stateNames, actionNames, Probability, Cost) { CostTableName = costTable.Name };

        double?[]? TransitionRow(int state, int action) => transitions![action]![state];

        // A null probability becomes NaN, which the scenario's rules refuse.
        double Probability(int state, int action, int next) => TransitionRow(state, action)![next] ?? double.NaN;

        double? Cost(int state, int action) =>
            TransitionRow(state, action) is null ? null : costTable.Entries[state]![action] * costTable.Sign;
    }

    private static void CheckSizes(
        JsonFields fields,
        CostTable costTable,
        double?[]?[]?[] transitions,
        int states,
        int actions
    )
    {
        var hasEveryState = CheckLength(fields, costTable.Name, costTable.Entries, states, "state");
        var hasEveryAction = CheckLength(fields, "transitions", transitions, actions, "action");
        if (!hasEveryState || !hasEveryAction)
        {
            return;
        }

        foreach (var (state, row) in costTable.Entries.Index())
        {
            CheckLength(fields, $"{costTable.Name}[{state}]", row, actions, "action");
        }

        foreach (var (action, matrix) in transitions.Index())
        {
            if (!CheckLength(fields, $"transitions[{action}]", matrix, states, "state"))
            {
                continue;
            }

            foreach (var (state, row) in matrix!.Index())
            {
                if (row is not null)
                {
                    CheckLength(fields, $"transitions[{action}][{state}]", row, states, "next state");
                }
            }
        }
    }

    private static bool CheckLength(JsonFields fields, string name, Array? list, int length, string entryName)
    {
        if (list?.Length == length)
        {
            return true;
        }

        fields.Problems.Add(
            fields.PlaceOf(name),
            $"has {list?.Length ?? 0} entries, but needs {length}: one for each {entryName}."
        );
        return false;
    }

    /// <summary>The costs or the rewards, by state and action, with the sign that turns an entry into a cost.</summary>
    private sealed record CostTable(string Name, double?[]?[] Entries, int Sign);
}
