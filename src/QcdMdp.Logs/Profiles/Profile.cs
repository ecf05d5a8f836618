namespace QcdMdp.Logs.Profiles;

/// <summary>
/// One system's export, as a profile file gives it. Each list holds the headers that a column may have, in every
/// language and release, and the first that a table has is used. docs/logs.md describes the format.
/// </summary>
internal sealed class Profile
{
    public required string Name { get; init; }

    /// <summary>Headers that few other systems have. A table must have one of them, unless there are none.</summary>
    public string[] Signature { get; init; } = [];

    /// <summary>One of these must be there too, where the system has a like export that is not of sales.</summary>
    public string[] Needs { get; init; } = [];

    public required string[] Time { get; init; }

    public string[] Item { get; init; } = [];

    /// <summary>Names the item, with <see cref="Variant"/>, where <see cref="Item"/> is blank or missing.</summary>
    public string[] ItemName { get; init; } = [];

    public string[] Variant { get; init; } = [];

    public string[] Site { get; init; } = [];

    public required string[] Quantity { get; init; }

    public string[] Unit { get; init; } = [];

    /// <summary>The quantity in each item's one unit of stock. It is preferred to <see cref="Quantity"/>.</summary>
    public string[] BaseQuantity { get; init; } = [];

    public string[] BaseUnit { get; init; } = [];

    /// <summary>The order's number, where only an order's first line gives its status.</summary>
    public string[] Order { get; init; } = [];

    public string[] From { get; init; } = [];

    public string[] To { get; init; } = [];

    /// <summary>Every one of these that a table has is read as a driver.</summary>
    public string[] Drivers { get; init; } = [];

    public ProfileRule[] Rows { get; init; } = [];
}
