using System.CommandLine;
using System.Globalization;
using QcdMdp.Cli.Terminal;
using QcdMdp.Control;
using QcdMdp.Inventory;
using QcdMdp.Logs.Stock;

namespace QcdMdp.Cli.Commands;

/// <summary>A scenario file, and the flags that stand in for one or override its inventory.</summary>
internal sealed class ShelfFlags
{
    private const int MostUnits = 100_000_000;

    /// <summary>These costs aim to have enough stock in nine periods of ten.</summary>
    private static readonly Scenario DefaultScenario = new()
    {
        Inventory = new() { HoldingCost = 1, ShortageCost = 9 },
        Controller = new() { Type = ControllerType.Adaptive },
    };

    private readonly Option<string?> _scenario;
    private readonly Option<double?> _holdingCost;
    private readonly Option<double?> _shortageCost;
    private readonly Option<double?> _orderCost;
    private readonly Option<int?> _leadTime;
    private readonly Option<string?> _leadTimes;
    private readonly Option<bool> _backorders;
    private readonly Option<int?> _packSize;
    private readonly Option<int?> _minimumOrder;
    private readonly Option<double?> _fillRate;
    private readonly Option<int?> _reviewPeriod;
    private readonly Option<int?> _shelfLife;
    private readonly Option<double?> _wasteCost;

    public ShelfFlags(CommandWithExample command, string scenarioHelp)
    {
        _scenario = command.Flag<string?>("--scenario", scenarioHelp, "FILE");
        _holdingCost = command.Cost("--holding-cost", "The cost of a unit left at the end of a period");
        _shortageCost = command.Cost("--shortage-cost", "The cost of a unit of demand lost");
        _fillRate = command.Share("--fill-rate", "The share of demand to serve from stock, in place of those two");
        _orderCost = command.Cost("--order-cost", "The cost of placing an order");
        _leadTime = command.Whole(
            "--lead-time",
            "The periods from an order to its delivery",
            min: 0,
            InventorySettings.MaxLeadTime
        );
        _leadTimes = command.Flag<string?>(
            "--lead-times",
            "In its place: the chance of each lead time from 0. The rest never comes",
            "0,0.5,0.4"
        );
        _backorders = command.Flag<bool>("--backorders", "Customers wait, so stock may be negative");
        _packSize = command.Whole("--pack-size", "Orders are multiples of this", min: 1, MostUnits);
        _minimumOrder = command.Whole("--minimum-order", "The smallest order", min: 0, MostUnits);
        _reviewPeriod = command.Whole(
            "--review-period",
            "An order may be placed every this many periods",
            min: 1,
            InventorySettings.MaxReviewPeriod
        );
        _shelfLife = command.Whole(
            "--shelf-life",
            "The periods for which a unit can be sold",
            min: 1,
            InventorySettings.MaxShelfLife
        );
        _wasteCost = command.Cost("--waste-cost", "The cost of a unit thrown away");
    }

    /// <summary>True if a stock list has costs or a fill rate for each of some items.</summary>
    public static bool GivesCosts(StockList? stock, IEnumerable<string> keys)
    {
        var items = stock?.ApplyTo(new Scenario { Inventory = new() }).Items;
        return items is not null
            && keys.All(key =>
                items.GetValueOrDefault(key) is { FillRate: not null } or { HoldingCost: > 0, ShortageCost: > 0 }
            );
    }

    public string? ScenarioPath(ParseResult parsed) => parsed.GetValue(_scenario);

    public bool IsAnyGiven(ParseResult parsed) =>
        ScenarioPath(parsed) is not null || FirstInventoryFlag(parsed) is not null;

    /// <summary>False if there is no fill rate, and holding or shortage cost is left to its default.</summary>
    public bool HasCosts(ParseResult parsed) =>
        ScenarioPath(parsed) is not null
        || parsed.GetValue(_fillRate) is not null
        || (parsed.GetValue(_holdingCost) is not null && parsed.GetValue(_shortageCost) is not null);

    /// <summary>Says on standard error which costs are used, if they are not all the user's own.</summary>
    public void WarnOfAssumedCosts(ParseResult parsed)
    {
        if (!HasCosts(parsed) && Read(parsed).Inventory is { } shelf)
        {
            ProgressBar.WriteLine(
                Invariant($"Ordering for holding cost {shelf.HoldingCost} and shortage cost {shelf.ShortageCost}. ")
                    + "Give your own with --holding-cost and --shortage-cost."
            );
        }
    }

    /// <summary>The scenario under the flags. A flag holds for every item.</summary>
    public Scenario Read(ParseResult parsed)
    {
        var unnamed = parsed.GetValue(_fillRate) is null ? DefaultScenario : DefaultScenario with { Inventory = new() };
        var scenario = ScenarioPath(parsed) is { } path ? Scenario.Load(path) : unnamed;
        if (scenario.Inventory is not { } inventory)
        {
            RefuseInventoryFlags(parsed);
            return scenario;
        }

        return scenario with
        {
            Inventory = Override(inventory, parsed),
            Items = scenario.Items.ToDictionary(item => item.Key, item => Override(item.Value, parsed)),
        };
    }

    private InventorySettings Override(InventorySettings shelf, ParseResult parsed)
    {
        if (parsed.GetValue(_holdingCost) is { } holdingCost)
        {
            shelf = shelf with { HoldingCost = holdingCost };
        }

        if (parsed.GetValue(_shortageCost) is { } shortageCost)
        {
            shelf = shelf with { ShortageCost = shortageCost, FillRate = null };
        }

        if (parsed.GetValue(_leadTime) is { } leadTime)
        {
            shelf = shelf with { LeadTime = leadTime, LeadTimes = null };
        }

        return shelf with
        {
            FillRate = parsed.GetValue(_fillRate) ?? shelf.FillRate,
            OrderCost = parsed.GetValue(_orderCost) ?? shelf.OrderCost,
            LeadTimes = LeadTimes(parsed) ?? shelf.LeadTimes,
            Backorders = parsed.GetValue(_backorders) || shelf.Backorders,
            PackSize = parsed.GetValue(_packSize) ?? shelf.PackSize,
            MinimumOrder = parsed.GetValue(_minimumOrder) ?? shelf.MinimumOrder,
            ReviewPeriod = parsed.GetValue(_reviewPeriod) ?? shelf.ReviewPeriod,
            ShelfLife = parsed.GetValue(_shelfLife) ?? shelf.ShelfLife,
            WasteCost = parsed.GetValue(_wasteCost) ?? shelf.WasteCost,
        };
    }

    private double[]? LeadTimes(ParseResult parsed)
    {
        double ChanceIn(string text) =>
            double.TryParse(text, CultureInfo.InvariantCulture, out var chance)
                ? chance
                : throw new UsageException(
                    $"{_leadTimes.Name} has {MessageText.Quote(text)}, "
                        + $"but must be chances with commas between, such as 0,0.5,0.4."
                );
        return parsed.GetValue(_leadTimes)?.Split(',').Select(ChanceIn).ToArray();
    }

    private Option? FirstInventoryFlag(ParseResult parsed)
    {
        Option[] flags =
        [
            _holdingCost,
            _shortageCost,
            _orderCost,
            _leadTime,
            _leadTimes,
            _backorders,
            _packSize,
            _minimumOrder,
            _fillRate,
            _reviewPeriod,
            _shelfLife,
            _wasteCost,
        ];
        return flags.FirstOrDefault(flag => parsed.GetResult(flag) is { Implicit: false });
    }

    private void RefuseInventoryFlags(ParseResult parsed)
    {
        if (FirstInventoryFlag(parsed) is { } given)
        {
            throw new UsageException(
                $"{given.Name} applies only to inventory, and the scenario is a general MDP. Remove it."
            );
        }
    }
}
