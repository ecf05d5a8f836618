using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Layouts;

/// <summary>A row is a period, with a column for each item: <c>date,fish,lamb,steak</c>.</summary>
internal static class ItemsAcrossLayout
{
    private static readonly Term[] CalendarFields = [Term.Year, Term.Month, Term.Week];

    /// <summary>The table as a wide one, if its shape allows that.</summary>
    public static ColumnMap? TryRecognise(TableColumns columns)
    {
        if (
            !columns.Allows(LogLayout.ItemsAcross)
            || ((columns.GivenDemand is not null || columns.CountsRows) && !columns.IsLayoutGiven)
        )
        {
            return null;
        }

        var items = columns.Unclaimed.FindAll(CouldBeItem);
        if (columns.Time is null || items.Count == 0)
        {
            columns.ThrowIfLayoutGiven(
                "it needs a time column, which --time names, and a column of numbers for each item."
            );
            return null;
        }

        var keyCandidates = KeyColumns.Candidates(columns.Unclaimed.Where(CouldBeKey));
        var key = columns.GivenKey ?? FindSiteKey(columns, keyCandidates);
        items.RemoveAll(key.Contains);

        var rowsNameProducts = columns.GivenKey is not null || KeyColumns.FindProduct(keyCandidates) is not null;

        // Times of day tell single sales apart too, and those have words beside their numbers.
        var hasWords = columns.UnitOfMeasure is not null || columns.Unclaimed.Except(key).Any(column => column.IsText);
        var mayBeSingleSales = hasWords && columns.Time is SingleTimeColumn { Clock: not null };
        var isLikely = !rowsNameProducts && !mayBeSingleSales && columns.HasOneRowPerPeriod(key);
        if (!isLikely && !columns.IsLayoutGiven)
        {
            return null;
        }

        return new ColumnMap(LogLayout.ItemsAcross, columns.All)
        {
            Key = key,
            Time = columns.Time,
            WideColumns = items,
        };
    }

    private static bool CouldBeItem(Column column)
    {
        // A column that is blank in the sample may be an item that starts later.
        var couldHoldUnits = column.IsNumeric || column.IsEmpty;
        return couldHoldUnits && column.Header.Length > 0 && !StandsBesideItems(column);
    }

    private static bool StandsBesideItems(Column column)
    {
        var name = column.Name;
        var isCalendarField = name.Words.Length == 1 && CalendarFields.Any(name.IsOneOf);

        // A data frame writes its index as "Unnamed: 0", and flags are called "is_holiday" and the like.
        var isIndexOrFlag = name.Words is ["unnamed" or "is", _];
        return name.IsOneOf(Term.NotAnItem)
            || TotalLabel.Matches(column.Header)
            || VersionWords.IsPlan(column.Header)
            || ((name.IsCode() || name.Mentions(Term.Document)) && QuantityEvidence.IsNumbering(column))
            || isCalendarField
            || isIndexOrFlag;
    }

    // Numbers under "Store" are a key, but under "Store 1" they are that store's sales.
    private static bool CouldBeKey(Column column) =>
        column.IsText || (column.Name.Mentions(Term.Site) && !PeriodNumber.IsIn(column.Header));

    /// <summary>The site, if a period has several rows.</summary>
    private static List<Column> FindSiteKey(TableColumns columns, List<Column> candidates)
    {
        if (columns.HasOneRowPerPeriod(key: []))
        {
            return [];
        }

        return KeyColumns.FindSite(candidates) is { } site ? [site] : [];
    }

    /// <summary>True for "fish, lamb" and "fish sold, lamb sold", but not for "quantity, sales".</summary>
    public static bool AreAlike(IReadOnlyList<Column> items)
    {
        var roles = items.Where(column => !column.IsEmpty).Select(column => column.Role).ToList();
        var namesMeasure = roles.Any(role => role == ColumnRole.Ordered || role.SuggestsDemand());
        return roles.Count >= Thresholds.Wide.MinItemColumns && (!namesMeasure || roles.Distinct().Count() == 1);
    }
}
