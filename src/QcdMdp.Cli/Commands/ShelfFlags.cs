using System.CommandLine;
using QcdMdp.Control;
using QcdMdp.Inventory;

namespace QcdMdp.Cli.Commands;

/// <summary>A scenario file, and the flags that stand in for one or override its inventory.</summary>
internal sealed class ShelfFlags(CommandWithExample command, string scenarioHelp)
{
    private readonly Option<string?> _scenario = command.Flag<string?>("--scenario", scenarioHelp, "FILE");
    private readonly Option<double?> _holding = command.Cost(
        "--holding-cost",
        "The cost of a unit left at the end of a period"
    );
    private readonly Option<double?> _shortage = command.Cost("--shortage-cost", "The cost of a unit of demand lost");
    private readonly Option<double?> _order = command.Cost("--order-cost", "The cost of placing an order");
    private readonly Option<int?> _leadTime = command.Whole(
        "--lead-time",
        "The periods from an order to its delivery",
        0,
        InventorySettings.MaxLeadTime
    );
    private readonly Option<int?> _pack = command.Whole("--pack-size", "Orders are multiples of this", 1, 100_000_000);
    private readonly Option<int?> _minimum = command.Whole("--minimum-order", "The smallest order", 0, 100_000_000);

    public string? Path(ParseResult parsed) => parsed.GetValue(_scenario);

    /// <summary>False if holding or shortage cost is left to its default.</summary>
    public bool HasCosts(ParseResult parsed) =>
        Path(parsed) is not null || (parsed.GetValue(_holding) is not null && parsed.GetValue(_shortage) is not null);

    /// <summary>With no file: the adaptive controller, at 1 a unit held and 9 a unit lost. A flag holds for every item.</summary>
    public Scenario Read(ParseResult parsed)
    {
        var scenario = Path(parsed) is { } path
            ? Scenario.Load(path)
            : new Scenario
            {
                Inventory = new() { HoldingCost = 1, ShortageCost = 9 },
                Controller = new() { Type = ControllerType.Adaptive },
            };
        InventorySettings Override(InventorySettings shelf) =>
            shelf with
            {
                HoldingCost = parsed.GetValue(_holding) ?? shelf.HoldingCost,
                ShortageCost = parsed.GetValue(_shortage) ?? shelf.ShortageCost,
                OrderCost = parsed.GetValue(_order) ?? shelf.OrderCost,
                LeadTime = parsed.GetValue(_leadTime) ?? shelf.LeadTime,
                PackSize = parsed.GetValue(_pack) ?? shelf.PackSize,
                MinimumOrder = parsed.GetValue(_minimum) ?? shelf.MinimumOrder,
            };

        if (scenario.Inventory is { } inventory)
        {
            return scenario with
            {
                Inventory = Override(inventory),
                Items = scenario.Items.ToDictionary(item => item.Key, item => Override(item.Value)),
            };
        }
        return
            new Option[] { _holding, _shortage, _order, _leadTime, _pack, _minimum }.FirstOrDefault(flag =>
                parsed.GetResult(flag) is not null
            )
                is { } given
            ? throw new UsageException(
                $"{given.Name} applies only to inventory, and the scenario is a general MDP. Remove it."
            )
            : scenario;
    }
}
