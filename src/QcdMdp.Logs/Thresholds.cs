namespace QcdMdp.Logs;

/// <summary>
/// How much evidence it takes to read a log one way and not another. All are rules of thumb, and none is fitted to
/// data. Sizes past which a log is refused are in <see cref="Limits"/>.
/// </summary>
internal static class Thresholds
{
    /// <summary>How much of a file is looked at to recognise it.</summary>
    public static class Sample
    {
        /// <summary>The lines that tell JSON Lines from delimited text.</summary>
        public const int FormatLines = 50;

        /// <summary>The lines of JSON that are searched for an observation, and for the names of fields.</summary>
        public const int JsonLines = 1000;

        /// <summary>The most rows in a table's sample.</summary>
        public const int Rows = 20_000;

        /// <summary>The cells after which the sample of a wide table stops early.</summary>
        public const int Cells = 200_000;

        /// <summary>The rows at the top among which the header is looked for.</summary>
        public const int HeaderRows = 40;

        /// <summary>The rows sampled however wide the table is, so that a late header has data under it.</summary>
        public const int MinRows = 2 * HeaderRows;

        /// <summary>The most cells of one column that are parsed to tell what it holds.</summary>
        public const int CellsPerColumn = 300;
    }

    /// <summary>Text against binary data, and Windows-1252 against other code pages.</summary>
    public static class Text
    {
        /// <summary>The share of control characters in the first bytes above which a file is not text.</summary>
        public const double MaxControlShare = 0.05;

        /// <summary>The control characters allowed on top of that share, for the sake of very short files.</summary>
        public const int StrayControls = 2;

        /// <summary>The share of non-ASCII bytes that continue valid UTF-8 at which a file is damaged UTF-8.</summary>
        public const double DamagedUtf8Share = 0.1;

        /// <summary>The share of non-ASCII bytes that follow two others at which the script is not Latin.</summary>
        public const double OtherScriptShare = 0.125;
    }

    /// <summary>Day against month, and point against comma.</summary>
    public static class Notation
    {
        /// <summary>One reading must outvote the other by more than this factor to call it a mistake.</summary>
        public const int WinningRatio = 20;

        /// <summary>The votes after which a survey of the log may stop.</summary>
        public const int EnoughVotes = 1000;
    }

    /// <summary>Which row is the header.</summary>
    public static class Header
    {
        /// <summary>What a row scores for each filled cell. A number or date among them takes one point off.</summary>
        public const int FilledCellScore = 2;

        /// <summary>Makes up for the blank corner of a cross-table, whose rows of data have one cell more.</summary>
        public const int BlankCornerScore = FilledCellScore;

        /// <summary>How many times as wide as a row of words a row with values must be to displace it.</summary>
        public const int WidthToBeatWords = 2;

        /// <summary>Longer text is a sentence and not the name of a column.</summary>
        public const int MaxNameLength = 60;
    }

    /// <summary>What a column holds.</summary>
    public static class Content
    {
        /// <summary>The share of fractions that a column of whole numbers may have.</summary>
        public const double MaxFractionShare = 0.1;

        /// <summary>The share of blanks above which a column of dates gives way to a fuller one.</summary>
        public const double MaxBlankDateShare = 0.1;
    }

    /// <summary>When the sample shows that columns go together, or that values repeat.</summary>
    public static class Evidence
    {
        /// <summary>Fewer rows show no pattern.</summary>
        public const int MinRows = 8;

        /// <summary>With more of its rows in one period, a sample cannot show what repeats across periods.</summary>
        public const double MaxShareOfOnePeriod = 0.6;

        /// <summary>The agreeing rows that it takes to say that one column fixes another.</summary>
        public const int MinRepeats = 3;

        /// <summary>The differing rows that it takes to say that it does not.</summary>
        public const int MinChanges = 2;

        /// <summary>The share of rows that may break a pattern.</summary>
        public const double MaxExceptionShare = 0.1;
    }

    /// <summary>What numbers are, where they are not units.</summary>
    public static class Quantity
    {
        /// <summary>The columns of numbers that are tried as each other's factors.</summary>
        public const int MaxComparedColumns = 40;

        /// <summary>How far money may be from a count times a price: a cent, and the error of doubles.</summary>
        public const double RoundingOfMoney = 0.011;

        /// <summary>The share of rows in which a discount may make it further.</summary>
        public const double MaxDiscountedShare = 0.3;

        /// <summary>
        /// Single sales that mostly take this much or more are in money, if the header leaves it open.
        /// </summary>
        public const double MinMoney = 100;

        /// <summary>Numbers from this size that hardly differ are identifiers, such as 100203 and 100205.</summary>
        public const double MinIdentifier = 10_000;

        /// <summary>What "hardly" is, as a share of the smallest.</summary>
        public const double MaxIdentifierSpread = 0.05;

        /// <summary>Numbers that are all of this size are identifiers however they differ.</summary>
        public const double MinLongIdentifier = 10_000_000;

        /// <summary>Sales that are this many times a count or more may be its money.</summary>
        public const double MinPrice = 2;

        /// <summary>The variance of a price's logarithm, as a share of the count's, that discounts may cause.</summary>
        public const double MaxSpreadOfPrice = 0.25;

        /// <summary>
        /// The share of single sales that are of one unit, in a column that is known only by its numbers.
        /// </summary>
        public const double MinShareOfOnes = 0.4;

        /// <summary>Only a running total goes this many periods without once falling.</summary>
        public const int MinRowsOfRunningTotal = 30;

        /// <summary>A running total rises by at least this many different amounts. A ramp or a step does not.</summary>
        public const int MinRisesOfRunningTotal = 5;
    }

    /// <summary>Which rows are demand, and when so few are that the reading must be wrong.</summary>
    public static class Rows
    {
        /// <summary>The most values in a column of statuses or of movement types.</summary>
        public const int MaxTypes = 40;

        /// <summary>With more values, a column that nothing explains is taken for staff, tills or the like.</summary>
        public const int MaxUnexplainedValues = 4;

        /// <summary>How many times as large as the others one kind of row must be to seem no sale.</summary>
        public const double MinSizeRatio = 3;

        /// <summary>The share of rows under which a code may be the exception, such as a cancellation.</summary>
        public const double MaxRareShare = 0.15;

        /// <summary>The changes of value that shuffled rows would have, from which runs can show.</summary>
        public const double MinChangesByChance = 50;

        /// <summary>The share of those that a column in runs has. The lines of one receipt leave about half.</summary>
        public const double MaxShareOfChanges = 0.15;

        /// <summary>Longer values are words, such as "Online", and no codes of movements.</summary>
        public const int MaxLetterCodeLength = 3;

        /// <summary>The most words in a status under a header that does not say so.</summary>
        public const int MaxStatusWords = 4;

        /// <summary>The share of rows that may be rejected.</summary>
        public const double MaxRejectedShare = 0.5;

        /// <summary>
        /// Of a file's rows on days that an earlier file has too, the share of copies that shows an overlap.
        /// </summary>
        public const double OverlapShare = 0.8;

        /// <summary>Fewer rows may be the same in two files by chance.</summary>
        public const int MinCopies = 5;
    }

    /// <summary>When a day without a sale was closed, and when a week or a month is only part of one.</summary>
    public static class Days
    {
        /// <summary>The days before and after that give the log's rate of sales at the time.</summary>
        public const int Neighbours = 14;

        /// <summary>A day with no row is closed if an open one would sell nothing less often than this.</summary>
        public const double ChanceOfNoRow = 0.01;

        /// <summary>The same for a day of zeros, which it takes more to set aside, since the log states them.</summary>
        public const double ChanceOfZeros = 0.0001;

        /// <summary>The neighbouring days that it takes to judge a day of zeros.</summary>
        public const int MinNeighbours = 5;

        /// <summary>The zeros in a row after which a log's only item has stopped selling, and is not closed.</summary>
        public const int LongestClosureOfOneItem = 14;

        /// <summary>A longer gap is judged as a whole, so that a mistyped year does not add a year of zeros.</summary>
        public const int LongestQuietSpell = 60;

        /// <summary>The sales that such a gap should have had for it to be closed.</summary>
        public const double SalesMissedInLongGap = 20;

        /// <summary>The days that a log must span to show on which weekdays it never sells.</summary>
        public const int MinSpanForWeekdays = 14;

        /// <summary>
        /// The share of its trading days that a month may lack and be whole: one, such as New Year's Day.
        /// </summary>
        public const double MaxMissingShare = 0.05;
    }

    /// <summary>Which columns name an item.</summary>
    public static class Key
    {
        /// <summary>The share of blanks above which a column gives way to a fuller one.</summary>
        public const double MaxBlankShare = 0.5;

        /// <summary>The share of blanks above which a site is no part of the key, unless the rows need it.</summary>
        public const double MaxBlankSiteShare = 0.1;

        /// <summary>The share of rows whose item must also be seen in another period.</summary>
        public const double MinRecurringShare = 0.25;

        /// <summary>Whole numbers that are all of this size may be the codes of items.</summary>
        public const int MinLongCode = 1000;

        /// <summary>
        /// The share of the values that list other values, from which they are baskets and not bundles.
        /// </summary>
        public const double MinBasketShare = 0.4;

        /// <summary>Lines are numbered from 1, or in tens.</summary>
        public const int MaxFirstLineNumber = 10;

        /// <summary>A column completes the key if chance would have left this many repeats that it does not.</summary>
        public const double MinRepeatsAvoided = 6;

        /// <summary>Or if this share of the items' periods then have a row.</summary>
        public const double MinFilledShare = 0.75;

        /// <summary>The rows that each value must average for a column to be more than a row number.</summary>
        public const int MinRowsPerValue = 2;

        /// <summary>The candidates that are tried in pairs, when no single column completes the key.</summary>
        public const int MaxPairedColumns = 8;

        /// <summary>The share of rows that must not be copies. With more copies, rows are single sales.</summary>
        public const double MinUniqueRowShare = 0.9;

        /// <summary>The rows from which one repeat is forgiven on top of <see cref="Sales.MaxRepeatShare"/>.</summary>
        public const int MinRowsForStrayRepeat = 8;
    }

    /// <summary>When a table is wide.</summary>
    public static class Wide
    {
        /// <summary>The headers that must be dates for the periods to run across the top.</summary>
        public const int MinDateHeaders = 2;

        /// <summary>The same for weaker evidence: month names, or numbers such as W1.</summary>
        public const int MinUndatedHeaders = 3;

        /// <summary>The columns of numbers that it takes for each to be an item.</summary>
        public const int MinItemColumns = 2;
    }

    /// <summary>When an item is the sum of others.</summary>
    public static class Totals
    {
        /// <summary>The units by which a sum may be out. It covers the rounding of fractions.</summary>
        public const double Tolerance = 0.01;

        /// <summary>In a single period, figures add up by chance.</summary>
        public const int MinPeriods = 2;

        /// <summary>The items that a sum with no label must add up. Two items may well sell alike.</summary>
        public const int MinParts = 2;

        /// <summary>The neighbours that are tried as the parts of a subtotal, which bounds the search.</summary>
        public const int MaxParts = 1_000;

        /// <summary>The different figures that a sum with no label must have. Steady sales add up by chance.</summary>
        public const int MinDifferentSums = 3;

        /// <summary>The share of rows that must be in groups. Among many items, a few add up by chance.</summary>
        public const double MinGroupedShare = 0.5;
    }

    /// <summary>When a table is a ledger.</summary>
    public static class Ledger
    {
        /// <summary>The columns of numbers from which one that sounds like stock may be an item among others.</summary>
        public const int MinColumnsToBeItems = 3;

        /// <summary>The share of rows in which a bare stock level must follow from the movements.</summary>
        public const double MinFittingShare = 0.9;

        /// <summary>A row fits if it is out by less than this many units, which rounding would hide.</summary>
        public const double FitTolerance = 0.5;
    }

    /// <summary>Sales by period against single sales, and what counts as a sale.</summary>
    public static class Sales
    {
        /// <summary>The share of rows that may repeat an item's period and still be corrections.</summary>
        public const double MaxRepeatShare = 0.02;

        /// <summary>The share of quantities that are 1 above which copied rows are single sales.</summary>
        public const double SingleUnitShare = 0.5;

        /// <summary>The share of an item's periods that have a row below which copied rows are single sales.</summary>
        public const double SparseShare = 0.8;

        /// <summary>Times of day are compared in bands of two hours.</summary>
        public const int TimeBandSeconds = 2 * 60 * 60;

        /// <summary>The bands that show times of sale. Midnight falls in two as daylight saving shifts it.</summary>
        public const int MinTimeBands = 3;

        /// <summary>In more rows than this, single sales would not all differ in item or time by chance.</summary>
        public const int MaxRowsDistinctByChance = 20;

        /// <summary>The share of rows that, if negative and no corrections, may be the sales.</summary>
        public const double DoubtfulNegativeShare = 0.3;

        /// <summary>
        /// The negative quantities that it takes for the signs to be reversed, if they are also most.
        /// </summary>
        public const int MinNegativesToReverse = 3;

        /// <summary>The files with no key that must share the average period for each file to be an item.</summary>
        public const double MinFilesPerPeriod = 1.5;
    }

    /// <summary>What the spacing of dates says about the length of a period.</summary>
    public static class Spacing
    {
        /// <summary>The dates, all the first or all the last of a month, that make a log monthly.</summary>
        public const int MinMonthBoundaries = 2;

        /// <summary>The dates that it takes to call a log weekly.</summary>
        public const int MinWeeklyDates = 3;

        /// <summary>The share of a weekly log's dates that fall on one weekday. Holidays move the rest.</summary>
        public const double SameWeekdayShare = 0.9;

        /// <summary>The dates, on any day but each in a month of its own, that make a log monthly.</summary>
        public const int MinLooseMonthlyDates = 6;

        /// <summary>Such dates must span fewer months than this for each date.</summary>
        public const double MaxMonthsPerDate = 1.2;

        /// <summary>The dates that it takes to see quarters or years in a monthly log.</summary>
        public const int MinDatesForMonthStride = 3;

        /// <summary>The dates that it takes to see periods of two or four weeks in a weekly log.</summary>
        public const int MinDatesForWeekStride = 6;
    }
}
