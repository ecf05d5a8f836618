using System.Collections.ObjectModel;

namespace QcdMdp.Inventory;

/// <summary>
/// The chances of a lead time of 0, 1, 2, … periods. Equal lists are equal, so items that have them share a plan.
/// </summary>
internal sealed class LeadTimeChances(IEnumerable<double> chances) : ReadOnlyCollection<double>([.. chances])
{
    /// <summary>Chances that were rounded when written may sum to a little over 1.</summary>
    private const double MostSum = 1.001;

    /// <summary>A supplier from whom less comes than this is not one to plan with.</summary>
    private const double LeastSum = 0.01;

    /// <summary>The mean lead time of the orders that come.</summary>
    public double Mean => this.Select((chance, leadTime) => chance * leadTime).Sum() / this.Sum();

    public override bool Equals(object? obj) => obj is LeadTimeChances other && this.SequenceEqual(other);

    public override int GetHashCode() => this.Aggregate(0, HashCode.Combine);

    public void Check(Problems problems, string place)
    {
        if (Count > InventorySettings.MaxLeadTime + 1)
        {
            problems.Add(
                place,
                $"has {Count} entries, and the longest lead time is {InventorySettings.MaxLeadTime}. "
                    + $"Use longer periods."
            );
        }
        else if (
            this.Index().All(chance => problems.CheckRange(Invariant($"{place}[{chance.Index}]"), chance.Item, 0, 1))
            && this.Sum() is < LeastSum or > MostSum
        )
        {
            problems.Add(
                place,
                $"sums to {this.Sum():G4}, but must sum to between {LeastSum} and 1. "
                    + $"Give the chance of each lead time from 0, such as [0, 0.5, 0.5]."
            );
        }
    }
}
