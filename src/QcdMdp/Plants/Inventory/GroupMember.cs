namespace QcdMdp.Inventory;

/// <summary>How one item follows the seasons that were learned.</summary>
/// <param name="Group">The index of its <see cref="SeasonGroup"/>.</param>
/// <param name="Strength">How many times as far from 1 its factors for the year are as its group's.</param>
/// <param name="Offset">In a log with no dates: the periods of the log before the item's step 1.</param>
internal sealed record GroupMember(int Group, double Strength, int Offset)
{
    public static GroupMember Usual { get; } = new(Group: 0, Strength: 1, Offset: 0);
}
