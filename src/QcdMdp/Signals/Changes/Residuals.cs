namespace QcdMdp.Changes;

/// <summary>How some errors, of a variance of at most 1, differ from independent normal ones.</summary>
internal static class Residuals
{
    /// <summary>An error is foreseen from so many before it.</summary>
    private const int Lags = 4;

    /// <summary>
    /// How many times as much their spread varies by chance as a normal's: √((kurtosis − 1) / 2), and at least 1.
    /// </summary>
    public static double Unsteadiness(double[] errors) =>
        Math.Sqrt(Math.Max(1, (errors.Average(error => Math.Pow(error, 4)) - 1) / 2));

    /// <summary>The share of their variance that earlier errors do not foresee, by Levinson's recursion.</summary>
    public static double UnforeseenShare(double[] errors)
    {
        double Correlation(int lag) =>
            lag < errors.Length ? Sums.OfProducts(errors.AsSpan(lag), errors.AsSpan(..^lag)) / errors.Length : 0;

        var share = 1.0;
        double[] weights = [];
        for (var lag = 1; lag <= Lags; lag++)
        {
            var foreseen = weights.Select((weight, place) => weight * Correlation(lag - 1 - place)).Sum();
            var partial = (Correlation(lag) - foreseen) / share;
            weights = [.. weights.Zip(weights.Reverse(), (weight, mirrored) => weight - (partial * mirrored)), partial];
            share *= 1 - (partial * partial);
        }

        return share;
    }
}
