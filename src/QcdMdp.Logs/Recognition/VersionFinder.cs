using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Recognition;

/// <summary>Finds the column that tells actual figures from a budget, a plan or a forecast.</summary>
internal static class VersionFinder
{
    public static RowRule? Find(TableColumns columns)
    {
        var column = columns.Unclaimed.Find(column => columns.CouldClassifyRows(column) && HoldsVersions(column));
        return column is null ? null : new RowRule(column, EffectOf);
    }

    private static bool HoldsVersions(Column column)
    {
        var values = column.DistinctValues;
        var hasActuals = values.Any(VersionWords.IsActual);
        var hasPlans = values.Any(VersionWords.IsPlan);

        // The other versions may come after the sample, or be in words that are not known.
        if (column.Name.Mentions(Term.Version))
        {
            return hasActuals || hasPlans;
        }

        var isAllKnown = values.All(value => EffectOf(value) != RowEffect.Unknown);
        return hasPlans && (hasActuals || (isAllKnown && values.Any(VersionWords.IsSales)));
    }

    private static RowEffect EffectOf(string value)
    {
        if (VersionWords.IsPlan(value))
        {
            return RowEffect.LeftOut;
        }

        return VersionWords.IsActual(value) || VersionWords.IsSales(value) ? RowEffect.Sale : RowEffect.Unknown;
    }
}
