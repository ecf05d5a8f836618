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

    /// <summary>Which columns name an item.</summary>
    public static class Key
    {
        /// <summary>The share of blanks above which a column gives way to a fuller one.</summary>
        public const double MaxBlankShare = 0.5;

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

        /// <summary>The most values in a column that gives the type of a stock movement.</summary>
        public const int MaxMovementTypes = 8;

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
