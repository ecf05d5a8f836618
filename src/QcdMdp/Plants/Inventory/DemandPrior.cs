namespace QcdMdp.Inventory;

/// <summary>What a log's items are like, for judging one that has little history. Seasons are taken out.</summary>
internal sealed record DemandPrior
{
    /// <summary>The levels for which <see cref="Dispersions"/> are given: 0.1, 1, 10, 100 and 1,000.</summary>
    public const int DispersionLevels = 5;

    /// <summary>One for each of the forecaster's averages.</summary>
    public const int Memories = 4;

    /// <summary>The mean of the items' levels.</summary>
    public required double Level { get; init; }

    /// <summary>The shape of a gamma distribution of their levels. The more alike they are, the larger it is.</summary>
    public required double Shape { get; init; }

    /// <summary>The median level of an item just after it was first listed.</summary>
    public required double NewItemLevel { get; init; }

    /// <summary>Variance over mean, at each of the <see cref="DispersionLevels"/>.</summary>
    public required double[] Dispersions { get; init; }

    /// <summary>How much better each average, from short to long, forecast the items, in nats.</summary>
    public required double[] MemoryScores { get; init; }

    /// <summary>A level's place among the <see cref="DispersionLevels"/>, from 0 to 4.</summary>
    public static double PlaceOfLevel(double level) => Math.Clamp(Math.Log10(level) + 1, 0, DispersionLevels - 1);

    public double DispersionAt(double level)
    {
        var place = PlaceOfLevel(level);
        var below = Math.Min((int)place, DispersionLevels - 2);
        return double.Lerp(Dispersions[below], Dispersions[below + 1], place - below);
    }
}
