namespace QcdMdp.Ordering;

/// <summary>What one unit of a log is in the shop's own measure, such as 0.1 kg.</summary>
/// <param name="Size">The quantity that counts as one unit.</param>
/// <param name="Name">What the shop calls its measure, if that is known.</param>
public sealed record ShopUnit(double Size = 1, string? Name = null)
{
    /// <summary>More would show the error of multiplying by a tenth.</summary>
    private const int Decimals = 6;

    /// <summary>Some units in the shop's measure.</summary>
    public double QuantityOf(double units) => Math.Round(units * Size, Decimals);

    /// <summary>The same in words, such as "5.2 kg". Whole pieces go without their name.</summary>
    public string Describe(double units) => Invariant($"{QuantityOf(units):#,0.######}{Suffix}");

    internal string Suffix => Size == 1 || Name is null ? "" : $" {MessageText.OneLine(Name)}";
}
