using System.Text.Json;

namespace QcdMdp.Logs.Tests.Generated;

/// <summary>What one invented system calls things. A list gives a column's header, and then its values.</summary>
internal sealed record Dialect
{
    public string Language { get; init; }
    public string Date { get; init; }
    public string Clock { get; init; }
    public string Document { get; init; }
    public string Code { get; init; }
    public string Category { get; init; }
    public string Customer { get; init; }
    public string Staff { get; init; }
    public string Price { get; init; }
    public string Money { get; init; }
    public string Opening { get; init; }
    public string Received { get; init; }
    public string Closing { get; init; }

    /// <summary>The units of one line.</summary>
    public string Quantity { get; init; }

    /// <summary>The units that an item sold in a day.</summary>
    public string Sold { get; init; }

    /// <summary>A count for each item and day that is not sales.</summary>
    public string OtherCount { get; init; }

    /// <summary>A number that is the same for all items of a day.</summary>
    public string OfDay { get; init; }

    /// <summary>A number that each item keeps.</summary>
    public string OfItem { get; init; }

    public string[] Name { get; init; }
    public string[] Store { get; init; }
    public string[] Payment { get; init; }

    /// <summary>The header, a sale that stands, and one that was cancelled.</summary>
    public string[] Status { get; init; }

    /// <summary>The header, goods sold, and goods received.</summary>
    public string[] Movement { get; init; }

    public static Dialect[] ReadBatch(string batch) =>
        JsonSerializer.Deserialize<Dialect[]>(
            File.ReadAllText(Repository.File($"tests/QcdMdp.Logs.Tests/Generated/{batch}.json")),
            JsonSerializerOptions.Web
        );
}
