using QcdMdp.Forecasting;
using QcdMdp.Inventory;
using QcdMdp.Suppliers;

namespace QcdMdp.Adaptive;

/// <summary>What a key must remember for a review period, a fill rate or a shelf life.</summary>
internal sealed class ShelfTerms(InventorySettings settings)
{
    private FillAccount _account;

    public ReviewSchedule Reviews { get; } = new(settings);

    /// <summary>Null for an item that keeps.</summary>
    public StockAges? Ages { get; } = StockAges.For(settings);

    public FillAccount Account => _account;

    /// <summary>Null for a shelf that has none of the three.</summary>
    public static ShelfTerms? For(InventorySettings settings) => settings.HasShopTerms ? new(settings) : null;

    public static void Save(ShelfTerms? terms, BinaryWriter writer)
    {
        writer.Write(terms is not null);
        if (terms is not null)
        {
            terms.Reviews.Save(writer);
            StockAges.Save(terms.Ages, writer);
            terms._account.Save(writer);
        }
    }

    /// <summary>Reads what was saved under any terms, or under none.</summary>
    public static void Load(ShelfTerms? terms, BinaryReader reader, int version)
    {
        if (!reader.ReadBoolean())
        {
            return;
        }

        terms ??= new ShelfTerms(new InventorySettings());
        terms.Reviews.Load(reader);
        StockAges.Load(terms.Ages, reader);
        terms._account.Load(reader, version);
        if (version < StateVersion.Explanations)
        {
            // The delivery that was expected next, which the open orders now show.
            reader.ReadInt32();
        }
    }

    /// <summary>Moves on to the end of the period that an observation reports.</summary>
    /// <param name="observation">A transition or a request.</param>
    /// <param name="stepsOn">How far it is after the last.</param>
    /// <param name="forecaster">The forecaster, which has learned from it.</param>
    /// <param name="orders">Whether the advice was followed.</param>
    public void Follow(in Observation observation, long stepsOn, Forecaster forecaster, in SupplierNews orders)
    {
        var received = observation.Action ?? 0;
        Ages?.Follow(stepsOn, observation.State, received, observation.NextState ?? observation.State);
        ref readonly var usual = ref forecaster.Belief.UsualLevel;
        if (stepsOn <= 0 || settings.FillRate is not { } fillRate || usual.IsEmpty)
        {
            return;
        }

        _account.Follow(orders.Done, orders.Advised);
        if (observation is { Action: not null, Closed: false, StockImpossibility: Impossibility.None })
        {
            var coarseness = settings.SmallestOrder / Math.Sqrt(usual.LongAverage * settings.ReviewPeriod);
            var served = Math.Min(observation.UnitsSold, Math.Max(0L, (long)observation.State + received));
            _account.Correct(((fillRate * forecaster.LastDemand) - served) / usual.LongAverage, coarseness);
        }
    }

    public void Clear()
    {
        Reviews.Clear();
        Ages?.Clear();
        _account = default;
    }
}
