using System.Globalization;

namespace QcdMdp.Files;

/// <summary>A row of a <see cref="SmallTable"/>.</summary>
/// <param name="Cells">Its cells.</param>
/// <param name="Place">Its file and line.</param>
/// <param name="Delimiter">What parts the cells.</param>
internal sealed record TableRow(string[] Cells, string Place, char Delimiter)
{
    /// <summary>A number with a decimal point or a decimal comma. Null if it is none, or is ambiguous.</summary>
    public double? Number(string cell)
    {
        // 1,200 could be either of two numbers, unless semicolons show that the comma is decimal.
        var couldBeThousands = Delimiter != ';' && cell is [not '0', .., ',', _, _, _];
        var isNumber = double.TryParse(
            cell.Replace(',', '.'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out var value
        );
        return isNumber && !couldBeThousands ? value : null;
    }

    public bool FitsHeader(int columns, Problems problems)
    {
        var fits = Cells.Skip(columns).All(cell => cell.Length == 0);
        if (!fits)
        {
            problems.Add(Place, $"has more cells than the header. Put quotes around any that hold the delimiter.");
        }

        return fits;
    }
}
