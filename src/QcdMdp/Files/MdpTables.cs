using QcdMdp.Models;
using static QcdMdp.Files.JsonFields;

namespace QcdMdp.Files;

/// <summary>A regime in the MDP Toolbox layout: transitions[action][state][next] with costs or rewards[state][action].</summary>
internal static class MdpTables
{
    public static FiniteMdp? Read(JsonFields f, string?[]? states, string?[]? actions)
    {
        var before = f.Problems.Count;
        var transitions = f.Required("transitions", List(List(List(Number))));
        var costs = f.Optional("costs", List(List(Number)));
        var rewards = f.Optional("rewards", List(List(Number)));
        if (f.Has("costs") == f.Has("rewards"))
        {
            f.Problems.Add(f.Place("costs"), $"or rewards must be given, but not both.");
        }
        if (f.Problems.Count > before || states is null || actions is null)
        {
            return null;
        }

        bool Sized<T>(T[]? list, string place, int count, string each)
        {
            if (list?.Length != count)
            {
                f.Problems.Add(
                    f.Place(place),
                    $"has {list?.Length ?? 0} entries, but needs {count}: one for each {each}."
                );
            }
            return list?.Length == count;
        }

        var (pay, name) = costs is null ? (rewards!, "rewards") : (costs, "costs");
        if (!(Sized(pay, name, states.Length, "state") & Sized(transitions, "transitions", actions.Length, "action")))
        {
            return null;
        }
        foreach (var (state, row) in pay.Index())
        {
            Sized(row, $"{name}[{state}]", actions.Length, "action");
        }
        foreach (var (action, table) in transitions!.Index())
        {
            if (!Sized(table, $"transitions[{action}]", states.Length, "state"))
            {
                continue;
            }
            foreach (var (state, row) in table!.Index().Where(row => row.Item is not null))
            {
                Sized(row, $"transitions[{action}][{state}]", states.Length, "next state");
            }
        }

        // Null forbids an action in either table.
        return f.Problems.Count > before
            ? null
            : new FiniteMdp(
                [.. states.Select(state => state ?? "")],
                [.. actions.Select(action => action ?? "")],
                (state, action, next) => transitions![action]![state]![next] ?? double.NaN,
                (state, action) =>
                    transitions![action]![state] is null ? null : pay[state]![action] * (costs is null ? -1 : 1)
            )
            {
                PayName = name,
            };
    }
}
