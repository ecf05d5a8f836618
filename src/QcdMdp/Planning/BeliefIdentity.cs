using System.Buffers.Binary;
using System.Security.Cryptography;
using QcdMdp.Control;

namespace QcdMdp.Planning;

/// <summary>
/// Describes what a saved belief depends on: everything in a scenario but its costs, packs, lead time, names and thresholds.
/// The text is stored with saved state and compared on opening, so its form must never change.
/// </summary>
internal static class BeliefIdentity
{
    public static string Of(Scenario scenario)
    {
        var controller = scenario.Controller;
        if (controller.Type == ControllerType.Adaptive)
            return scenario.Seasonality is { } cycle ? Say.That($"adaptive; season {cycle.Period}") : "adaptive";

        var regimes = string.Join(' ', scenario.Regimes.Select(regime => regime.Demand?.Identity ?? regime.Mdp!.Identity));
        string?[] parts =
        [
            scenario.Inventory is { } shelf ? Say.That($"capacity {shelf.Capacity}") : null,
            "regimes " + (regimes.Length <= 200 ? regimes : Digest(regimes.Select(c => (double)c))),
            scenario.Family is { } f ? Say.That($"family {f.Parameter} {f.Min} to {f.Max} by {f.Resolution} apart {f.MinimumChange}") : null,
            scenario.Seasonality?.Factors is { } factors ? $"season {Digest(factors)}" : null,
            "detector " + (controller.CustomDetector is null ? Say.Name(scenario.DetectorInUse) : "custom"),
            scenario.DetectorInUse == DetectorType.Shiryaev ? Say.That($"prior {scenario.ChangeProbability}") : null,
            controller.Window is { } window ? Say.That($"window {window}") : null,
            controller.Repeat ? "repeat" : null,
            scenario.Inventory is null && Models.TableModel.NoiseOf(scenario) is not null ? "rewards" : null,
        ];
        return string.Join("; ", parts.OfType<string>());
    }

    public static string Digest(IEnumerable<double> values)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Span<byte> bytes = stackalloc byte[8];
        foreach (var value in values)
        {
            BinaryPrimitives.WriteDoubleLittleEndian(bytes, value + 0.0);
            hash.AppendData(bytes);
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset(), 0, 8);
    }
}
