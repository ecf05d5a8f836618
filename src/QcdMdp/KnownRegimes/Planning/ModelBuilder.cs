using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Planning;

/// <summary>Turns a valid scenario into its <see cref="Model"/>, unless the tables would be too large.</summary>
internal static class ModelBuilder
{
    /// <summary>320 MB of doubles for a plan.</summary>
    private const long MaxTableEntries = 40_000_000;

    /// <summary>16 MB of doubles for each key's windowed detector.</summary>
    private const long MaxWindowEntries = 2_000_000;

    public static Model Build(Scenario scenario, IReadOnlyList<Regime> regimes) =>
        scenario.Inventory is { } inventory
            ? BuildInventory(scenario, inventory, regimes)
            : BuildTable(scenario, regimes);

    private static InventoryModel BuildInventory(
        Scenario scenario,
        InventorySettings inventory,
        IReadOnlyList<Regime> regimes
    )
    {
        if (inventory.Limit > InventoryModel.MaxCapacity)
        {
            throw new ScenarioException(
                Invariant(
                    $"inventory.capacity is missing or above {InventoryModel.MaxCapacity}, "
                        + $"so the regimes cannot be solved. Give one within that limit."
                )
            );
        }

        var factors = scenario.Seasonality?.Factors ?? [1];
        var symbols = (long)InventoryModel.SymbolsPerPhase(inventory) * factors.Count;
        CheckSize(scenario, regimes.Count, symbols);
        return new InventoryModel(inventory, [.. regimes.Select(regime => regime.Demand!)], factors);
    }

    private static TableModel BuildTable(Scenario scenario, IReadOnlyList<Regime> regimes)
    {
        FiniteMdp[] mdps = [.. regimes.Select(regime => regime.Mdp!)];
        var rewardNoise = TableModel.NoiseOf(scenario);
        var moves = TableModel.MovesOf(mdps);
        CheckSize(scenario, regimes.Count, TableModel.SymbolCount(moves, rewardNoise));
        return new TableModel(mdps, rewardNoise, moves);
    }

    private static void CheckSize(Scenario scenario, int regimes, long symbols)
    {
        // Probabilities and their logarithms, then the ratios against each regime that can be in force.
        const int ProbabilityTables = 2;
        var ratioTables = scenario.WatchesAgain ? regimes : 1;
        var tableEntries = symbols * regimes * (ProbabilityTables + ratioTables);
        if (tableEntries > MaxTableEntries)
        {
            throw new ScenarioException(
                Invariant(
                    $"regimes: {regimes} of them need {tableEntries} table entries, "
                        + $"and the limit is {MaxTableEntries}. "
                        + $"Use fewer regimes or states, or turn controller.repeat off."
                )
            );
        }

        var windowEntries = (scenario.Controller.Window + 1L) * regimes;
        if (windowEntries > MaxWindowEntries)
        {
            throw new ScenarioException(
                Invariant(
                    $"controller.window × regimes is {windowEntries}, and the limit is {MaxWindowEntries}. "
                        + $"Shorten the window, or leave it out."
                )
            );
        }
    }
}
