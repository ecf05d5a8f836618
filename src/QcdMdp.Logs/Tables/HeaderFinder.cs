using QcdMdp.Logs.Cells;
using QcdMdp.Logs.Words;

namespace QcdMdp.Logs.Tables;

/// <summary>
/// Finds the header among a table's first rows. It is fuller than a title, and has more words and known names than a
/// row of data.
/// </summary>
internal static class HeaderFinder
{
    public static int IndexOfHeader(IEnumerable<string[]> rows)
    {
        var bestIndex = 0;
        var bestScore = 0;

        // The width of the best row so far if that is all words, and otherwise 0.
        var bestWordCount = 0;
        foreach (var (index, row) in rows.Take(Thresholds.Sample.HeaderRows).Index())
        {
            var filled = row.Where(cell => cell.Length > 0).ToList();
            var valueCount = CountValues(filled);
            var isAllWords = valueCount == 0;
            var score = (Thresholds.Header.FilledCellScore * filled.Count) - valueCount;
            score += KnownNameScore(filled, isAllWords, isFirstRow: index == 0);
            if (HasOnlyCornerBlank(row))
            {
                score += Thresholds.Header.BlankCornerScore;
            }

            var mayDisplaceBest = isAllWords || filled.Count >= Thresholds.Header.WidthToBeatWords * bestWordCount;
            if (score > bestScore && mayDisplaceBest)
            {
                bestIndex = index;
                bestScore = score;
                bestWordCount = isAllWords && filled.Count > 1 ? filled.Count : 0;
            }
        }

        return bestIndex;
    }

    /// <summary>The numbers and dates in a row. Dates that fill most of it are a wide table's headers.</summary>
    private static int CountValues(List<string> cells)
    {
        var numbers = cells.Count(NumberText.IsNumber);
        var dates = cells.Count(DateText.IsDate);
        var datesAreHeaders = numbers == 0 && dates >= Thresholds.Wide.MinDateHeaders && dates > cells.Count / 2;
        return datesAreHeaders ? 0 : numbers + dates;
    }

    // Beside values, a known word may be the name of an item. It then counts once at most, and only in the first row.
    private static int KnownNameScore(List<string> cells, bool isAllWords, bool isFirstRow)
    {
        var knownNames = cells.Count(cell => !cell.Any(char.IsDigit) && HeaderMeaning.IsKnownHeader(cell));
        if (isAllWords)
        {
            return knownNames;
        }

        return isFirstRow && knownNames > 0 ? 1 : 0;
    }

    private static bool HasOnlyCornerBlank(string[] row) =>
        row is ["", _, _, ..] && row.Skip(1).All(cell => cell.Length > 0);
}
