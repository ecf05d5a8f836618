namespace QcdMdp.Changes;

/// <summary>Figures of some numbers that a few wild ones do not move.</summary>
internal static class Quantiles
{
    /// <summary>A normal's deviation over its median distance from the middle.</summary>
    private const double DeviationsPerMedianDistance = 1.4826;

    public static double Of(ReadOnlySpan<double> sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        return double.Lerp(sorted[(int)place], sorted[(int)Math.Ceiling(place)], place % 1);
    }

    public static double Median(IEnumerable<double> numbers) => Of([.. numbers.Order()], 0.5);

    /// <summary>The deviation that they would have if they were normal.</summary>
    public static double Deviation(IReadOnlyCollection<double> numbers)
    {
        var median = Median(numbers);
        return DeviationsPerMedianDistance * Median(numbers.Select(number => Math.Abs(number - median)));
    }
}
