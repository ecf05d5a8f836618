using QcdMdp.Control;
using QcdMdp.Models;

namespace QcdMdp;

/// <summary>
/// Describes what a saved belief depends on: everything in a scenario but its costs, packs, lead time, names and
/// thresholds. The text is stored with saved state and compared on opening, so its form must never change.
/// </summary>
internal sealed class StateIdentity(Scenario scenario)
{
    /// <summary>A longer list of regimes is replaced by its digest.</summary>
    private const int LongestRegimeList = 200;

    /// <summary>Worked out when first needed, since it reads every probability of a general MDP.</summary>
    public string Text => field ??= string.Join("; ", Parts());

    private IEnumerable<string> Parts()
    {
        if (scenario.KeepsBelief)
        {
            return [.. PlantParts(), "belief"];
        }

        if (scenario.LearnsTables)
        {
            return [$"adaptive from {scenario.Regimes[0].Mdp!.Identity}"];
        }

        if (scenario.Controller.Type != ControllerType.Adaptive)
        {
            return [.. PlantParts(), .. DetectorParts()];
        }

        return scenario.Seasonality is { } cycle ? ["adaptive", Invariant($"season {cycle.Period}")] : ["adaptive"];
    }

    private IEnumerable<string> PlantParts()
    {
        if (scenario.Inventory is { } shelf)
        {
            yield return Invariant($"capacity {shelf.Capacity}");
        }

        var regimes = string.Join(
            ' ',
            scenario.Regimes.Select(regime => regime.Demand?.Identity ?? regime.Mdp!.Identity)
        );
        if (regimes.Length > LongestRegimeList)
        {
            regimes = NumberDigest.Of(regimes.Select(letter => (double)letter));
        }

        yield return $"regimes {regimes}";
        if (scenario.Family is { } family)
        {
            yield return Invariant(
                $"family {family.Parameter} {family.Min} to {family.Max} "
                    + $"by {family.Resolution} apart {family.MinimumChange}"
            );
        }

        if (scenario.Seasonality?.Factors is { } factors)
        {
            yield return $"season {NumberDigest.Of(factors)}";
        }
    }

    private IEnumerable<string> DetectorParts()
    {
        var controller = scenario.Controller;
        var detector = controller.CustomDetector is null ? MessageText.KebabCase(scenario.DetectorInUse) : "custom";
        yield return $"detector {detector}";
        if (scenario.DetectorInUse == DetectorType.Shiryaev)
        {
            yield return Invariant($"prior {scenario.Prior}");
        }

        if (controller.Window is { } window)
        {
            yield return Invariant($"window {window}");
        }

        if (scenario.WatchesAgain)
        {
            yield return "repeat";
        }

        if (scenario.Inventory is null && TableModel.NoiseOf(scenario) is not null)
        {
            yield return "rewards";
        }
    }
}
