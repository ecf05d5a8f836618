namespace QcdMdp.Discovery;

/// <summary>Whether whoever chose a log's actions went by the state alone.</summary>
internal static class LoggedRule
{
    /// <summary>
    /// True if, in a given state, the action follows from the step before. A rule with a memory, or one that sees finer
    /// figures or the regime, shows itself so. Its actions then look as good as the times at which it chose them.
    /// </summary>
    public static bool KnewMore(TransitionLog log)
    {
        var actions = log.Actions.Count;
        int[] steps = [.. Enumerable.Range(1, log.RowOfStep.Length - 1).Where(step => !log.StartsRun[step])];
        return Foretells(step => log.RowOfStep[step - 1] % actions)
            || Foretells(step => Math.Sign((log.RowOfStep[step] / actions) - (log.RowOfStep[step - 1] / actions)));

        // Pearson's χ² in each state, whose mean is about its degrees of freedom even where counts are small.
        bool Foretells(Func<int, int> clue)
        {
            var (statistic, freedom) = (0.0, 0.0);
            foreach (var inState in steps.GroupBy(step => log.RowOfStep[step] / actions))
            {
                var byRow = inState.CountBy(step => log.RowOfStep[step]).ToDictionary();
                var byClue = inState.CountBy(clue).ToDictionary();
                var cells = inState.CountBy(step => (Row: log.RowOfStep[step], Clue: clue(step)));
                statistic +=
                    inState.Count()
                    * (cells.Sum(cell => Math.Pow(cell.Value, 2) / byRow[cell.Key.Row] / byClue[cell.Key.Clue]) - 1);
                freedom += (byRow.Count - 1) * (byClue.Count - 1);
            }

            return freedom > 0 && statistic > freedom + (DiscoveryTuning.SureDeviations * Math.Sqrt(2 * freedom));
        }
    }
}
