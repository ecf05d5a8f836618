using static QcdMdp.Suppliers.SupplierTuning;

namespace QcdMdp.Suppliers;

/// <summary>What a key's deliveries have shown of its supplier.</summary>
internal sealed class DeliveryRecord(SupplierPlan plan)
{
    public const float Keep = (float)(1 - (1 / Memory));

    /// <summary>The ages that are told apart for the rest of a short delivery.</summary>
    public const int RestAges = 16;

    private readonly ArrivalCounts _orders = new(plan.Ages);
    private readonly ArrivalCounts _rests = new(RestAges);

    // What the promise is still worth. It fades as a delivery does.
    private float _promise = (float)plan.Weight;

    // The weights of all first deliveries, of the short ones, and of the shares that those brought.
    private float _deliveries;
    private float _short;
    private float _shortShares;

    // That of all that broke a fixed promise: early, late, short or lost.
    private float _astray;

    /// <summary>How many orders it rests on.</summary>
    public double Weight => _promise + _orders.Total;

    public bool IsPunctual => plan.IsFixed && _astray < MostShareAstray * (_promise + _deliveries);

    /// <summary>The room that an outlook takes.</summary>
    public int RoomNeeded => plan.Ages + RestAges + 2;

    /// <summary>Makes all so far one order older.</summary>
    public void Fade()
    {
        _orders.Fade(Keep);
        _rests.Fade(Keep);
        (_promise, _deliveries, _short, _shortShares, _astray) = (
            Keep * _promise,
            Keep * _deliveries,
            Keep * _short,
            Keep * _shortShares,
            Keep * _astray
        );

        // Numbers too small for a float's usual form are slow to multiply.
        const float Forgotten = 1e-6f;
        (_promise, _short, _shortShares, _astray) = (
            _promise < Forgotten ? 0 : _promise,
            _short < Forgotten ? 0 : _short,
            _short < Forgotten ? 0 : _shortShares,
            _astray < Forgotten ? 0 : _astray
        );
    }

    /// <summary>Takes some units of an open order that have come.</summary>
    public void AddDelivery(in BookEntry entry, int units)
    {
        var share = (float)units / entry.Units;
        if (entry.IsRest)
        {
            _rests.AddArrival(entry.Age, entry.Weight * share);
            return;
        }

        _orders.AddArrival(entry.Age, entry.Weight);
        _deliveries += entry.Weight;
        _short += share < 1 ? entry.Weight : 0;
        _shortShares += share < 1 ? entry.Weight * share : 0;
        _astray += share < 1 || entry.Age != plan.Longest ? entry.Weight : 0;
    }

    public void AddLoss(in BookEntry entry)
    {
        (entry.IsRest ? _rests : _orders).AddLoss(entry.Weight);
        _astray += entry.IsRest ? 0 : entry.Weight;
    }

    /// <summary>After a slowdown: forgets all but the orders that have come late since it began.</summary>
    public void StartAfresh(int usualAge, int lateArrivals)
    {
        _orders.KeepLate(usualAge, lateArrivals);
        _promise = Math.Min(_promise, (float)WeightOfUnseen);
        _astray = Math.Max(_astray, _deliveries);
    }

    public SupplierOutlook Outlook(Span<double> room, scoped ReadOnlySpan<BookEntry> open)
    {
        var orders = _orders.Estimate(room[..(plan.Ages + 1)], plan.Chances, _promise, open, ofRests: false);
        return new SupplierOutlook
        {
            LeadTime = (int)Math.Round(orders.Mean),
            IsInDoubt = true,
            Orders = orders,
            Rests = _rests.Estimate(room[(plan.Ages + 1)..], assumed: [], assumedWeight: 0, open, ofRests: true),
            ChanceOfShort = (_short + WeightOfUnseen) / (_deliveries + _promise + (2 * WeightOfUnseen)),
            ShareIfShort = (_shortShares + (WeightOfUnseen / 2)) / (_short + WeightOfUnseen),
        };
    }

    public void Clear()
    {
        _orders.Clear();
        _rests.Clear();
        (_promise, _deliveries, _short, _shortShares, _astray) = ((float)plan.Weight, 0, 0, 0, 0);
    }

    public void Save(BinaryWriter writer)
    {
        _orders.Save(writer);
        _rests.Save(writer);
        foreach (var weight in (ReadOnlySpan<float>)[_promise, _deliveries, _short, _shortShares, _astray])
        {
            writer.Write(weight);
        }
    }

    public void Load(BinaryReader reader)
    {
        _orders.Load(reader);
        _rests.Load(reader);
        (_promise, _deliveries, _short) = (reader.ReadSingle(), reader.ReadSingle(), reader.ReadSingle());
        (_shortShares, _astray) = (reader.ReadSingle(), reader.ReadSingle());
    }
}
