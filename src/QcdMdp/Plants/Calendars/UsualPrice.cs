namespace QcdMdp.Calendars;

/// <summary>
/// An item's price between promotions. It moves towards each price by a small step, as a running median does. So it
/// follows inflation, and a cut only if that lasts.
/// </summary>
internal struct UsualPrice(double price)
{
    /// <summary>The share by which it may rise in a period, or for each day if that is more.</summary>
    private const double RisePerPeriod = 0.015;
    private const double RisePerDay = 0.002;

    /// <summary>The share by which it may fall for each day: 1% in a week.</summary>
    private const double FallPerDay = 0.0015;

    private float _price = (float)price;

    // The latest price that it has reached. A calendar that lists only its cuts means this one between them.
    private float _regular = (float)price;

    /// <summary>NaN until a price has been seen.</summary>
    public readonly double Value => _price > 0 ? _price : double.NaN;

    /// <summary>Takes a period's price, or NaN.</summary>
    public void Learn(double price, DaySpan days)
    {
        var target = price > 0 ? (float)price : _regular;
        var least = _price * (1 - (FallPerDay * Math.Max(1, days.Count)));
        var most = _price * (1 + Math.Max(RisePerPeriod, RisePerDay * days.Count));
        _price = _price > 0 ? (float)Math.Clamp(target, least, most) : target;
        _regular = price > 0 && _price <= target ? _price : _regular;
    }

    public readonly void Save(BinaryWriter writer)
    {
        writer.Write(_price);
        writer.Write(_regular);
    }

    public void Load(BinaryReader reader)
    {
        _price = reader.ReadSingle();
        _regular = reader.ReadSingle();
    }
}
