using System.Xml;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Files;

/// <summary>Writes the paper's Lemma 1 as a POMDPX file, which SARSOP reads. Rewards are negative costs.</summary>
/// <example>
/// <code>
/// using var file = File.CreateText(path);
/// Pomdpx.Write(scenario, file);
/// </code>
/// </example>
public static class Pomdpx
{
    /// <summary>
    /// The file lists every transition probability, zeros included, so this keeps it to a usable size.
    /// </summary>
    private const long MaxEntries = 20_000_000;

    /// <summary>
    /// Writes a scenario. States are s0, s1, …, regimes r0, r1, … and actions a0, a1, …, in the scenario's order.
    /// </summary>
    /// <remarks>
    /// The hidden variable is the regime of the coming step, so it starts one move on from the first regime. POMDPX
    /// cannot forbid an action, so a forbidden one behaves as the state's first allowed action at a higher cost.
    /// </remarks>
    /// <exception cref="ScenarioException">
    /// The scenario has no prior, a lead time or observed rewards, or is too large.
    /// </exception>
    public static void Write(Scenario scenario, TextWriter writer)
    {
        ScenarioRules.Enforce(scenario);
        var regimes = scenario.AllRegimes();
        var hasLeadTime = scenario.Inventory?.LeadTime > 0;
        if (scenario.Prior is null || regimes.Count < 2 || hasLeadTime)
        {
            throw new ScenarioException(
                "POMDPX needs a changeProbability, at least two regimes and no leadTime. Change the scenario to fit. "
                    + "regimeTransitions will do in place of the first."
            );
        }

        var model = ModelBuilder.Build(scenario, regimes);
        EnsureWritable(model);

        // The declaration is written by hand, since XmlWriter would name the text writer's encoding.
        using var xml = XmlWriter.Create(writer, new XmlWriterSettings { Indent = true, OmitXmlDeclaration = true });
        writer.Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        new PomdpxWriter(xml, model, scenario.Discount, RegimeMoves(scenario, regimes.Count)).Write();
    }

    /// <summary>
    /// The chances of the regime after each. Without a chain, the first changes to any other, which lasts.
    /// </summary>
    private static double[][] RegimeMoves(Scenario scenario, int regimes)
    {
        var everyRegime = Enumerable.Range(0, regimes);
        if (RegimeChain.Of(scenario) is { } chain)
        {
            return [.. everyRegime.Select(regime => chain.From(regime).ToArray())];
        }

        var change = scenario.ChangeProbability!.Value;
        double[] fromFirst = [1 - change, .. Enumerable.Repeat(change / (regimes - 1), regimes - 1)];
        return [fromFirst, .. everyRegime.Skip(1).Select(regime => PomdpxWriter.Certainly(regime, regimes))];
    }

    private static void EnsureWritable(Model model)
    {
        if (model is TableModel { RewardNoise: not null })
        {
            throw new ScenarioException(
                "This scenario detects from rewards, which a POMDPX agent cannot observe. "
                    + "Export one whose regimes differ in their transitions."
            );
        }

        var entries = (long)PomdpxWriter.ActionCount(model) * model.States * model.States * model.Regimes;
        if (entries > MaxEntries)
        {
            throw new ScenarioException(
                Invariant(
                    $"POMDPX would need {entries} probabilities, and the limit is {MaxEntries}. "
                        + $"Use a smaller capacity or fewer regimes."
                )
            );
        }
    }
}
