using System.CommandLine;
using QcdMdp.Cli.Terminal;
using QcdMdp.Control;
using QcdMdp.Inventory;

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
    private readonly Option<int?> _packSize;
    private readonly Option<int?> _minimumOrder;

    public ShelfFlags(CommandWithExample command, string scenarioHelp)
    {
        _scenario = command.Flag<string?>("--scenario", scenarioHelp, "FILE");
        _holdingCost = command.Cost("--holding-cost", "The cost of a unit left at the end of a period");
        _shortageCost = command.Cost("--shortage-cost", "The cost of a unit of demand lost");
        _orderCost = command.Cost("--order-cost", "The cost of placing an order");
        _leadTime = command.Whole(
            "--lead-time",
            "The periods from an order to its delivery",
            min: 0,
            InventorySettings.MaxLeadTime
        );
        _packSize = command.Whole("--pack-size", "Orders are multiples of this", min: 1, MostUnits);
        _minimumOrder = command.Whole("--minimum-order", "The smallest order", min: 0, MostUnits);
    }

    public string? ScenarioPath(ParseResult parsed) => parsed.GetValue(_scenario);

    /// <summary>False if holding or shortage cost is left to its default.</summary>
    public bool HasCosts(ParseResult parsed) =>
        ScenarioPath(parsed) is not null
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
        var scenario = ScenarioPath(parsed) is { } path ? Scenario.Load(path) : DefaultScenario;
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

    private InventorySettings Override(InventorySettings shelf, ParseResult parsed) =>
        shelf with
        {
            HoldingCost = parsed.GetValue(_holdingCost) ?? shelf.HoldingCost,
            ShortageCost = parsed.GetValue(_shortageCost) ?? shelf.ShortageCost,
            OrderCost = parsed.GetValue(_orderCost) ?? shelf.OrderCost,
            LeadTime = parsed.GetValue(_leadTime) ?? shelf.LeadTime,
            PackSize = parsed.GetValue(_packSize) ?? shelf.PackSize,
            MinimumOrder = parsed.GetValue(_minimumOrder) ?? shelf.MinimumOrder,
        };

    private void RefuseInventoryFlags(ParseResult parsed)
    {
        Option[] flags = [_holdingCost, _shortageCost, _orderCost, _leadTime, _packSize, _minimumOrder];
        if (flags.FirstOrDefault(flag => parsed.GetResult(flag) is not null) is { } given)
        {
            throw new UsageException(
                $"{given.Name} applies only to inventory, and the scenario is a general MDP. Remove it."
            );
        }
    }
}
