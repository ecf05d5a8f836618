namespace QcdMdp.Calendars;

/// <summary>
/// How far a driver's value is from the usual. Demand is multiplied by e to that distance times an effect.
/// </summary>
/// <param name="IsPrice">True if it is the logarithm of the value over the item's usual price.</param>
/// <param name="Usual">Otherwise it is the value less this, which is 0 for a flag.</param>
/// <param name="Reach">
/// The greatest distance that is believed either way, so that a mistyped price does bounded harm.
/// </param>
internal sealed record DriverScale(bool IsPrice, double Usual, double Reach)
{
    /// <summary>For a driver of which nothing but the name is known.</summary>
    public static DriverScale ByName(string name)
    {
        // A price from about a third of the usual to three times it.
        const double MostOfPrice = 1;
        var isPrice = DriverNames.IsPrice(name);
        return new DriverScale(isPrice, Usual: 0, isPrice ? MostOfPrice : DriverNames.MaxValue);
    }

    public double UsualValue(UsualPrice price) => IsPrice ? price.Value : Usual;

    /// <summary>0 where nothing is said. A price of 0 says nothing.</summary>
    public double Distance(double value, UsualPrice price)
    {
        var distance = IsPrice ? Math.Log((float)value / price.Value) : value - Usual;
        return double.IsFinite(distance) ? Math.Clamp(distance, -Reach, Reach) : 0;
    }
}
