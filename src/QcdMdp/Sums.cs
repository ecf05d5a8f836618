namespace QcdMdp;

/// <summary>Sums in a fixed order. Vectorised ones round by the processor's width, and decisions must not.</summary>
internal static class Sums
{
    public static double Of(ReadOnlySpan<double> numbers)
    {
        var sum = 0.0;
        foreach (var number in numbers)
        {
            sum += number;
        }

        return sum;
    }

    public static double OfProducts(ReadOnlySpan<double> weights, ReadOnlySpan<double> numbers)
    {
        var sum = 0.0;
        for (var i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * numbers[i];
        }

        return sum;
    }

    /// <summary>Turns the logarithms of weights into shares, and returns the logarithm of their total.</summary>
    public static double ToShares(Span<double> logWeights)
    {
        var largest = double.NegativeInfinity;
        foreach (var logWeight in logWeights)
        {
            largest = Math.Max(largest, logWeight);
        }

        foreach (ref var weight in logWeights)
        {
            weight = Math.Exp(weight - largest);
        }

        var total = Of(logWeights);
        foreach (ref var weight in logWeights)
        {
            weight /= total;
        }

        return largest + Math.Log(total);
    }
}
