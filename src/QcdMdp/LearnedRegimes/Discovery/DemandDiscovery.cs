using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Models;
using static QcdMdp.Discovery.DiscoveryTuning;
using static QcdMdp.Discovery.FoundRegimes;

namespace QcdMdp.Discovery;

/// <summary>From sales to an inventory scenario with recurring regimes of demand, which all items share.</summary>
internal sealed class DemandDiscovery
{
    /// <summary>The significant digits of a mean, which also names its regime.</summary>
    private const int MeanDigits = 4;

    private readonly List<int> _symbols = [];
    private readonly List<bool> _startsRun = [];
    private int _soldOut;

    /// <exception cref="ScenarioException">The sales cannot be fitted.</exception>
    public DemandDiscovery(IReadOnlyList<DemandSeries> series, Scenario basis, int regimeCount, WorkContext context)
    {
        foreach (var item in series)
        {
            Read(item);
        }

        RefuseUnfit(regimeCount);
        var found = new RegimeSearch([new DemandModels([.. _symbols], regimes: 1)], [.. _startsRun], context).Run(
            regimeCount
        );
        var regimes = new FoundRegimes(found);
        var moments = regimes.Order.Select(((DemandModels)found.Fit.Models).MomentsOf).ToArray();
        var shelf = basis.Inventory!;
        var capacity = shelf.Capacity ?? moments.Max(regime => StockFor(regime.Mean, regime.Variance, shelf));
        var canBeOptimal = regimeCount > 1 && shelf.LeadTime == 0 && capacity <= LargestOptimalCapacity;
        var shelves = basis.Items.ToDictionary(item => item.Key, item => item.Value with { Capacity = capacity });
        Scenario = new Scenario
        {
            Inventory = shelf with { Capacity = capacity },
            Items = shelves,
            Discount = basis.Discount,
            Regimes = Named(moments),
            RegimeTransitions = regimes.Chain,
            Controller = new()
            {
                Type =
                    canBeOptimal && shelves.Values.All(item => item.LeadTime == 0)
                        ? ControllerType.Optimal
                        : ControllerType.TwoThreshold,
            },
        };
        string[] names = [.. Scenario.Regimes.Select(regime => regime.Name)];
        Notes = [.. regimes.Sentences(names, "periods"), .. OtherSentences(series.Count, shelf.Capacity is null)];
    }

    public Scenario Scenario { get; }

    public IReadOnlyList<string> Notes { get; }

    /// <summary>Room for high demand over the lead time and one period, and for an order on top of that.</summary>
    private static int StockFor(double mean, double variance, InventorySettings shelf)
    {
        var periods = shelf.LeadTime + 1;
        var demand = (periods * mean) + (CapacityDeviations * Math.Sqrt(periods * Math.Max(mean, variance)));

        // The economic order quantity.
        var lot = shelf.HoldingCost > 0 ? Math.Sqrt(2 * shelf.OrderCost * mean / shelf.HoldingCost) : 0;
        return (int)Math.Min(Math.Ceiling(demand + Math.Max(lot, shelf.SmallestOrder)), InventoryModel.MaxCapacity);
    }

    private static Regime[] Named((double Mean, double Variance)[] moments)
    {
        var regimes = new List<Regime>();
        foreach (var (mean, variance) in moments)
        {
            var demand = DemandModels.DemandWith(Rounded(mean, MeanDigits), Rounded(variance, MeanDigits));
            var name = Invariant($"about-{demand.Mean}");
            if (regimes.Exists(other => other.Name == name))
            {
                throw new ScenarioException(
                    Invariant(
                        $"Two of the {moments.Length} regimes came out alike, at a mean of {demand.Mean}. "
                            + $"Ask for fewer."
                    )
                );
            }

            regimes.Add(new Regime(name, demand));
        }

        return [.. regimes];
    }

    private void Read(DemandSeries item)
    {
        var isFirst = true;
        foreach (var (period, units) in item.Demand.Index())
        {
            if (units is not { } sold || item.Closed?[period] == true)
            {
                continue;
            }

            if (sold is < 0 or > InventoryModel.MaxCapacity)
            {
                throw new ScenarioException(
                    Invariant(
                        $"Item {MessageText.Quote(item.Key)} sells {sold} in period {period + 1}, and known regimes "
                            + $"take from 0 to {InventoryModel.MaxCapacity}. Count in larger units."
                    )
                );
            }

            var soldOut = item.InStock?[period] == false;
            _soldOut += soldOut ? 1 : 0;
            _symbols.Add(InventoryModel.SymbolOf(sold, soldOut));
            _startsRun.Add(isFirst);
            isFirst = false;
        }
    }

    private void RefuseUnfit(int regimes)
    {
        var needed = FewestPeriodsPerRegime * regimes;
        if (_symbols.Count - _soldOut < needed)
        {
            throw new ScenarioException(
                Invariant(
                    $"The log is too short to fit: it has {_symbols.Count - _soldOut} "
                        + $"periods that did not sell out, and "
                        + $"{regimes} regimes need at least {needed}. Record more, or ask for fewer regimes."
                )
            );
        }

        if (_symbols.Count > MaxSteps)
        {
            throw new ScenarioException(
                Invariant(
                    $"The log has {_symbols.Count} periods of items, and the limit is {MaxSteps}. Fit fewer items."
                )
            );
        }
    }

    private IEnumerable<string> OtherSentences(int items, bool choseCapacity)
    {
        if (_soldOut > 0)
        {
            yield return Invariant($"{_soldOut} of {_symbols.Count} periods sold out, and count as floors on demand.");
        }

        if (items > 1)
        {
            yield return Invariant(
                $"The {items} items share these regimes. Where their sizes differ, fit each by itself."
            );
        }

        if (choseCapacity)
        {
            yield return Invariant($"No capacity was given, so it is set to {Scenario.Inventory!.Capacity}.");
        }
    }
}
