using static QcdMdp.Discovery.DiscoveryTuning;

namespace QcdMdp.Discovery;

/// <summary>Which states and actions a log says enough about.</summary>
internal sealed class Coverage(TransitionLog log, LoggedCosts costs)
{
    /// <summary>A note names this many, and counts the rest.</summary>
    private const int MostNamed = 8;

    /// <summary>True if no transition with a reward left the state.</summary>
    public bool IsUnknown(int state) => RowsOf(state).All(row => Visits(row) == 0);

    /// <summary>A row whose cost is not known is as good as untried.</summary>
    public int Visits(int row) => double.IsNaN(costs.RowMeans[row]) ? 0 : log.Visits[row];

    /// <summary>An action is allowed if it was tried enough, or else if no other in its state was tried more.</summary>
    public bool IsAllowed(int row)
    {
        var state = row / log.Actions.Count;
        return Visits(row) >= ThinVisits || row == RowsOf(state).MaxBy(Visits);
    }

    public IEnumerable<string> Sentences(int regimes)
    {
        var unknown = Enumerable.Range(0, log.States.Count).Where(IsUnknown).ToArray();
        var rows = Enumerable.Range(0, log.Rows).ExceptBy(unknown.SelectMany(RowsOf), row => row).ToArray();
        var forbidden = rows.Where(row => !IsAllowed(row)).ToArray();
        var unsure = rows.Where(row => IsAllowed(row) && Visits(row) < AmpleVisits * regimes).OrderBy(Visits).ToArray();
        if (unknown.Length > 0)
        {
            var names = Listed(unknown, state => MessageText.Quote(log.States[state]));
            yield return $"The log never leaves these states, so the plan avoids them, "
                + $"and says outside there: {names}.";
        }

        if (forbidden.Length > 0)
        {
            yield return Invariant(
                $"These were tried fewer than {ThinVisits} times, and are forbidden: {Listed(forbidden, Describe)}."
            );
        }

        if (unsure.Length > 0)
        {
            yield return $"The log hardly covers these, so their figures are rough: {Listed(unsure, Describe)}.";
        }

        if (unknown.Length + forbidden.Length + unsure.Length == 0)
        {
            yield return Invariant($"The log covers every state and action, each at least {rows.Min(Visits)} times.");
        }
    }

    private static string Listed(int[] items, Func<int, string> describe)
    {
        var named = string.Join(", ", items.Take(MostNamed).Select(describe));
        return items.Length > MostNamed ? Invariant($"{named} and {items.Length - MostNamed} more") : named;
    }

    private IEnumerable<int> RowsOf(int state) => Enumerable.Range(state * log.Actions.Count, log.Actions.Count);

    private string Describe(int row)
    {
        var (state, action) = Math.DivRem(row, log.Actions.Count);
        return Invariant(
            $"{MessageText.Quote(log.Actions[action])} in {MessageText.Quote(log.States[state])} ({Visits(row)})"
        );
    }
}
