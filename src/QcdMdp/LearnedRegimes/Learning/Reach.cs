using QcdMdp.Models;
using static QcdMdp.Learning.LearningTuning;

namespace QcdMdp.Learning;

/// <summary>
/// For each state, the next states whose chances are learned. In a small plant that is all of them. In a large one it
/// is those that the first regime reaches in the fewest steps. An <em>entry</em> is a row and one of those.
/// </summary>
internal sealed class Reach
{
    private readonly int[][] _nextStates;
    private readonly int[] _firstEntries;
    private readonly int _actions;

    public Reach(FiniteMdp mdp)
    {
        _actions = mdp.Actions.Count;
        IsFull = mdp.DenseSize <= MostFullEntries;
        int[] all = [.. Enumerable.Range(0, mdp.States.Count)];
        _nextStates = IsFull
            ? [.. all.Select(_ => all)]
            : Widened([.. all.Select(state => Neighbours(mdp, state))], _actions);
        _firstEntries = new int[all.Length + 1];
        foreach (var state in all)
        {
            _firstEntries[state + 1] = _firstEntries[state] + (_actions * _nextStates[state].Length);
        }
    }

    public bool IsFull { get; }

    public int Entries => _firstEntries[^1];

    /// <summary>The entries that it takes to hold what any action can do in one step.</summary>
    public static long LeastEntries(FiniteMdp mdp) =>
        Enumerable.Range(0, mdp.States.Count).Sum(state => (long)mdp.Actions.Count * Neighbours(mdp, state).Length);

    /// <summary>In rising order.</summary>
    public ReadOnlySpan<int> NextStates(int row) => _nextStates[row / _actions];

    /// <summary>A row's part of a table of all entries.</summary>
    public Span<T> Part<T>(T[] table, int row)
    {
        var (state, action) = Math.DivRem(row, _actions);
        var length = _nextStates[state].Length;
        return table.AsSpan(_firstEntries[state] + (action * length), length);
    }

    /// <summary>The place of a next state in a row. Negative if it is out of reach.</summary>
    public int PlaceOf(int row, int next) => IsFull ? next : NextStates(row).BinarySearch(next);

    private static int[] Neighbours(FiniteMdp mdp, int state)
    {
        var rows = Enumerable.Range(state * mdp.Actions.Count, mdp.Actions.Count);
        return [.. rows.SelectMany(mdp.Transitions.Entries).Select(entry => entry.Next).Prepend(state).Distinct()];
    }

    // Breadth first, as far as the limit on entries leaves room for.
    private static int[][] Widened(int[][] neighbours, int actions)
    {
        var room = (int)(
            (MostEntries - neighbours.Sum(near => (long)actions * near.Length)) / ((long)actions * neighbours.Length)
        );
        return
        [
            .. neighbours.Select(near => Nearest(near, near.Length + Math.Min(room, FurtherStates)).Order().ToArray()),
        ];

        List<int> Nearest(int[] first, int count)
        {
            var (found, seen) = (first.ToList(), first.ToHashSet());
            for (var place = 0; place < found.Count && found.Count < count; place++)
            {
                found.AddRange([.. neighbours[found[place]].Where(seen.Add).Take(count - found.Count)]);
            }

            return found;
        }
    }
}
