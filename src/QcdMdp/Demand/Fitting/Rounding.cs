using System.Globalization;

namespace QcdMdp.Fitting;

/// <summary>What is learned is rounded once, so that it does the same from memory as from its scenario file.</summary>
internal static class Rounding
{
    public static double Factor(double factor) => Math.Round(factor, 3);

    /// <summary>To three significant digits.</summary>
    public static double Figure(double figure) =>
        double.Parse(figure.ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>To six significant digits.</summary>
    public static double Price(double price) =>
        double.Parse(price.ToString("G6", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
