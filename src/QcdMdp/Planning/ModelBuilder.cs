using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Turns a valid scenario into its <see cref="Model"/>, unless the tables would be too large.</summary>
internal static class ModelBuilder
{
    private const long MaxTableEntries = 40_000_000;
    private const long MaxWindowEntries = 2_000_000;

    public static Model Build(Scenario scenario, IReadOnlyList<Regime> regimes)
    {
        if (scenario.Inventory is { } inventory)
        {
            if (inventory.Limit > InventoryModel.MaxCapacity)
            {
                throw new ScenarioException(
                    Invariant(
                        $"inventory.capacity is missing or above {InventoryModel.MaxCapacity}, so the regimes cannot be solved. Give one within that limit."
                    )
                );
            }
            var factors = scenario.Seasonality?.Factors ?? [1];
            CheckSize(scenario, regimes.Count, 2L * (inventory.Limit + 2) * factors.Count);
            return new InventoryModel(inventory, [.. regimes.Select(regime => regime.Demand!)], factors);
        }

        var first = regimes[0].Mdp!;
        var noise = TableModel.NoiseOf(scenario);
        CheckSize(
            scenario,
            regimes.Count,
            (long)first.Costs.Count * first.States.Count * (noise is null ? 1 : TableModel.RewardBands)
        );
        return new TableModel([.. regimes.Select(regime => regime.Mdp!)], noise);
    }

    private static void CheckSize(Scenario scenario, int regimes, long symbols)
    {
        // Probabilities and their logarithms, then the ratios against each regime that can be in force.
        var entries = symbols * regimes * (2 + (scenario.Controller.Repeat ? regimes : 1));
        if (entries > MaxTableEntries)
        {
            throw new ScenarioException(
                Invariant(
                    $"regimes: {regimes} of them need {entries} table entries, and the limit is {MaxTableEntries}. Use fewer regimes or states, or turn controller.repeat off."
                )
            );
        }
        if ((scenario.Controller.Window + 1L) * regimes is > MaxWindowEntries and var perKey)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.window × regimes is {perKey}, and the limit is {MaxWindowEntries}. Shorten the window, or leave it out."
                )
            );
        }
    }
}
