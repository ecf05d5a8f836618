using QcdMdp.Logs.Recognition;
using QcdMdp.Logs.Tables;

namespace QcdMdp.Logs.Weighing;

/// <summary>One way to read a table: what names the item, and where the units are.</summary>
/// <param name="Key">What names the item.</param>
/// <param name="Rows">The rows under that key. Null in a layout that has found its own quantities.</param>
internal sealed record WholeReading(KeyChoice Key, SalesRows? Rows = null)
{
    /// <summary>The column of units. Null if each row is one unit, or the table is wide.</summary>
    public Column? Demand { get; init; }

    /// <summary>True if each column of numbers is an item.</summary>
    public bool IsWide { get; init; }

    /// <summary>The score for where the units are. It is plausible unless that had to be weighed.</summary>
    public int UnitsScore { get; init; } = 1;

    public int UnitsDoubt { get; init; }

    public int Score => Key.Score + UnitsScore;

    public bool IsPlausible => Key.IsPlausible && UnitsScore > 0;

    /// <summary>True if a rival is too close for this one to be taken unasked.</summary>
    public bool IsRivalledBy(WholeReading rival)
    {
        var (sameKey, sameUnits) = (rival.Key == Key, HasSameUnitsAs(rival));
        var doubt = (sameKey ? 0 : Key.Doubt) + (sameUnits ? 0 : UnitsDoubt);
        return !(sameKey && sameUnits) && Score - doubt <= rival.Score;
    }

    public bool HasSameUnitsAs(WholeReading other) =>
        IsWide == other.IsWide
        && (Demand, other.Demand) switch
        {
            ({ } first, { } second) => QuantityEvidence.AreEqual(first, second),
            var (first, second) => (first ?? second)?.Numbers.All(units => units == 1) ?? true,
        };
}
