using System.Reactive.Linq;
using QcdMdp;
using QcdMdp.Inventory;
using QcdMdp.Streaming;

var plan = new Scenario
{
    Inventory = new()
    {
        Capacity = 20,
        UnitCost = 1,
        HoldingCost = 5,
        ShortageCost = 100,
    },
    ChangeProbability = 0.01,
    Regimes = [new("normal", Demand.Poisson(2)), new("surge", Demand.Uniform(0, 19))],
}.Plan();

// key, step, opening stock, units received, closing stock
Observation[] shelf =
[
    new("sku-1", 1, 0, 5, 3),
    new("sku-1", 2, 3, 2, 0),
    new("sku-1", 3, 0, 5, 0),
    new("sku-1", 4, 0, 20, 6),
];
shelf.ToObservable().Control(plan).Subscribe(next => Console.WriteLine($"{next.Mode}: order {next.Action}"));
