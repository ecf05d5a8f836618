using System.Globalization;
using System.Xml;
using QcdMdp.Models;
using QcdMdp.Planning;

namespace QcdMdp.Files;

/// <summary>Writes the paper's Lemma 1 as a POMDPX file, which SARSOP reads. Rewards are negative costs.</summary>
public static class Pomdpx
{
    private const long MaxEntries = 20_000_000;

    /// <summary>Writes a scenario. States are s0, s1, …, regimes r0, r1, … and actions a0, a1, …, in the scenario's order.</summary>
    /// <remarks>
    /// The hidden variable is the regime of the coming step, so it starts at (1 − ρ, ρ). POMDPX cannot forbid an action, so a forbidden
    /// one behaves as the state's first allowed action at a higher cost.
    /// </remarks>
    /// <exception cref="ScenarioException">The scenario has no prior, a lead time or observed rewards, or is too large.</exception>
    public static void Write(Scenario scenario, TextWriter writer)
    {
        ScenarioRules.Enforce(scenario);
        var regimes = scenario.AllRegimes();
        if (scenario.ChangeProbability is not { } prior || regimes.Count < 2 || scenario.Inventory?.LeadTime > 0)
        {
            throw new ScenarioException(
                "POMDPX needs a changeProbability, at least two regimes and no leadTime. Change the scenario to fit."
            );
        }
        var model = ModelBuilder.Build(scenario, regimes);
        if (model is TableModel { RewardNoise: not null })
        {
            throw new ScenarioException(
                "This scenario detects from rewards, which a POMDPX agent cannot observe. Export one whose regimes differ in their transitions."
            );
        }
        var actions = model.ActionCount(0);
        if ((long)actions * model.States * model.States * model.Regimes is > MaxEntries and var entries)
        {
            throw new ScenarioException(
                Invariant(
                    $"POMDPX would need {entries} probabilities, and the limit is {MaxEntries}. Use a smaller capacity or fewer regimes."
                )
            );
        }

        using var xml = XmlWriter.Create(writer, new XmlWriterSettings { Indent = true, OmitXmlDeclaration = true });
        writer.Write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
        var document = new Document(xml, model, actions);
        document.Element("pomdpx", [("version", "1.0"), ("id", "qcdmdp")], () =>
        {
            xml.WriteElementString("Description", "A Markov decision process with one hidden change of regime");
            xml.WriteElementString("Discount", Numbers([scenario.Discount]));
            document.Variables();
            document.Dynamics(prior);
        });
    }

    private static string Numbers(IEnumerable<double> values) =>
        string.Join(' ', values.Select(value => (value + 0.0).ToString(CultureInfo.InvariantCulture)));

    private sealed class Document(XmlWriter xml, Model model, int actions)
    {
        public void Element(string name, (string Name, string Value)[] attributes, Action content)
        {
            xml.WriteStartElement(name);
            foreach (var (attribute, value) in attributes)
            {
                xml.WriteAttributeString(attribute, value);
            }
            content();
            xml.WriteEndElement();
        }

        public void Variables() => Element("Variable", [], () =>
            {
                Element(
                    "StateVar",
                    [("vnamePrev", "state_0"), ("vnameCurr", "state_1"), ("fullyObs", "true")],
                    Values('s', model.States)
                );
                Element(
                    "StateVar",
                    [("vnamePrev", "regime_0"), ("vnameCurr", "regime_1"), ("fullyObs", "false")],
                    Values('r', model.Regimes)
                );
                Element("ObsVar", [("vname", "signal")], Values('o', 1));
                Element("ActionVar", [("vname", "action")], Values('a', actions));
                Element("RewardVar", [("vname", "reward")], () => { });
            });

        public void Dynamics(double prior)
        {
            var states = Enumerable.Range(0, model.States);
            var regimes = Enumerable.Range(0, model.Regimes);
            var change = regimes.Select(regime => regime == 0 ? 1 - prior : prior / (model.Regimes - 1));
            var cases =
                from action in Enumerable.Range(0, actions)
                from state in states
                from regime in regimes
                select (action, state, regime);
            Element("InitialStateBelief", [], () =>
            {
                Table("state_0", "null", [("-", states.Select(state => state == 0 ? 1.0 : 0))]);
                Table("regime_0", "null", [("-", change)]);
            });
            Element("StateTransitionFunction", [], () =>
            {
                Table(
                    "state_1",
                    "action state_0 regime_0",
                    cases.Select(c => ($"a{c.action} s{c.state} r{c.regime} -", Law(c.state, c.action, c.regime)))
                );
                Table(
                    "regime_1",
                    "regime_0",
                    regimes.Select(from =>
                        ($"r{from} -", from == 0 ? change : regimes.Select(to => to == from ? 1.0 : 0))
                    )
                );
            });
            Element("ObsFunction", [], () => Table("signal", "action regime_1", [("* * -", [1.0])]));
            Element("RewardFunction", [], () =>
                Table(
                    "reward",
                    "action state_0 regime_0",
                    cases.Select(c => ($"a{c.action} s{c.state} r{c.regime}", Reward(c.state, c.action, c.regime)))
                )
            );
        }

        private Action Values(char prefix, int count) =>
            () =>
                xml.WriteElementString(
                    "ValueEnum",
                    string.Join(' ', Enumerable.Range(0, count).Select(index => $"{prefix}{index}"))
                );

        private void Table(
            string variable,
            string parents,
            IEnumerable<(string Instance, IEnumerable<double> Values)> entries
        ) => Element(variable == "reward" ? "Func" : "CondProb", [], () =>
            {
                xml.WriteElementString("Var", variable);
                xml.WriteElementString("Parent", parents);
                Element("Parameter", [("type", "TBL")], () =>
                {
                    foreach (var (instance, values) in entries)
                    {
                        xml.WriteStartElement("Entry");
                        xml.WriteElementString("Instance", instance);
                        xml.WriteElementString(variable == "reward" ? "ValueTable" : "ProbTable", Numbers(values));
                        xml.WriteEndElement();
                    }
                });
            });

        private int Allowed(int state, int action) =>
            action < model.ActionCount(state) && model.Row(state, action) >= 0
                ? action
                : Enumerable.Range(0, actions).First(other => model.Row(state, other) >= 0);

        private IEnumerable<double> Law(int state, int action, int regime)
        {
            var law = new double[model.States];
            foreach (var (next, symbol) in model.Outcomes(model.Row(state, Allowed(state, action))))
            {
                law[next] += model.Probability[regime][symbol];
            }
            return law.AsEnumerable();
        }

        private IEnumerable<double> Reward(int state, int action, int regime)
        {
            var taken = Allowed(state, action);
            yield return -(
                model.RowCost[regime][model.Row(state, taken)] + model.ActionCost(taken) + (taken == action ? 0 : 1)
            );
        }
    }
}
