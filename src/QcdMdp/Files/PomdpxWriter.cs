using System.Globalization;
using System.Xml;
using QcdMdp.Models;

namespace QcdMdp.Files;

/// <summary>The XML of a <see cref="Pomdpx"/> file.</summary>
/// <remarks>
/// A variable's name ends in _0 before a step and in _1 after it. An entry's instance gives a value for each parent and
/// then for the variable, where * is any value and - is every value in turn.
/// </remarks>
internal sealed class PomdpxWriter(XmlWriter xml, Model model, double discount, double[][] regimeMoves)
{
    /// <summary>What a forbidden action costs beyond the one it behaves as. Any positive amount rules it out.</summary>
    private const double ForbiddenPenalty = 1;

    /// <summary>The format's word for a variable with no parents.</summary>
    private const string NoParents = "null";

    private readonly int _actions = ActionCount(model);

    /// <summary>State 0 has the most actions: for inventory it is the empty shelf.</summary>
    public static int ActionCount(Model model) => model.ActionCount(state: 0);

    public void Write()
    {
        xml.WriteStartElement("pomdpx");
        xml.WriteAttributeString("version", "1.0");
        xml.WriteAttributeString("id", "qcdmdp");
        var changesOnce = regimeMoves.Index().Skip(1).All(from => from.Item[from.Index] == 1);
        var hidden = changesOnce ? "one hidden change of regime" : "hidden regimes that recur";
        xml.WriteElementString("Description", $"A Markov decision process with {hidden}");
        xml.WriteElementString("Discount", Format(discount));
        WriteSection("Variable", WriteVariables);
        WriteSection("InitialStateBelief", WriteInitialBelief);
        WriteSection("StateTransitionFunction", WriteTransitions);
        WriteSection("ObsFunction", WriteObservations);
        WriteSection("RewardFunction", WriteRewards);
        xml.WriteEndElement();
    }

    // Adding zero turns −0 into 0.
    private static string Format(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);

    /// <summary>The distribution that is sure of one value.</summary>
    public static double[] Certainly(int value, int count)
    {
        var probabilities = new double[count];
        probabilities[value] = 1;
        return probabilities;
    }

    private void WriteSection(string name, Action writeContent)
    {
        xml.WriteStartElement(name);
        writeContent();
        xml.WriteEndElement();
    }

    private void WriteVariables()
    {
        WriteStateVariable("state", valuePrefix: 's', model.States, isObserved: true);
        WriteStateVariable("regime", valuePrefix: 'r', model.Regimes, isObserved: false);
        WriteVariable("ObsVar", "signal", valuePrefix: 'o', count: 1);
        WriteVariable("ActionVar", "action", valuePrefix: 'a', _actions);

        xml.WriteStartElement("RewardVar");
        xml.WriteAttributeString("vname", "reward");
        xml.WriteEndElement();
    }

    private void WriteInitialBelief()
    {
        WriteProbabilities("state_0", NoParents, [new Entry("-", Certainly(0, model.States))]);
        WriteProbabilities("regime_0", NoParents, [new Entry("-", regimeMoves[0])]);
    }

    private void WriteTransitions()
    {
        var ofState = StepCases().Select(step => new Entry($"{step.Instance} -", NextStateProbabilities(step)));
        WriteProbabilities("state_1", "action state_0 regime_0", ofState);

        var regimes = Enumerable.Range(0, model.Regimes);
        var ofRegime = regimes.Select(regime => new Entry($"r{regime} -", regimeMoves[regime]));
        WriteProbabilities("regime_1", "regime_0", ofRegime);
    }

    // The state is the only evidence, so the signal has a single value.
    private void WriteObservations() => WriteProbabilities("signal", "action regime_1", [new Entry("* * -", [1])]);

    private void WriteRewards()
    {
        var entries = StepCases().Select(step => new Entry(step.Instance, [-Cost(step)]));
        WriteTable("Func", "ValueTable", "reward", "action state_0 regime_0", entries);
    }

    private void WriteStateVariable(string name, char valuePrefix, int count, bool isObserved)
    {
        xml.WriteStartElement("StateVar");
        xml.WriteAttributeString("vnamePrev", $"{name}_0");
        xml.WriteAttributeString("vnameCurr", $"{name}_1");
        xml.WriteAttributeString("fullyObs", XmlConvert.ToString(isObserved));
        WriteValueNames(valuePrefix, count);
        xml.WriteEndElement();
    }

    private void WriteVariable(string element, string name, char valuePrefix, int count)
    {
        xml.WriteStartElement(element);
        xml.WriteAttributeString("vname", name);
        WriteValueNames(valuePrefix, count);
        xml.WriteEndElement();
    }

    private void WriteValueNames(char prefix, int count)
    {
        var names = Enumerable.Range(0, count).Select(index => $"{prefix}{index}");
        xml.WriteElementString("ValueEnum", string.Join(' ', names));
    }

    private void WriteProbabilities(string variable, string parents, IEnumerable<Entry> entries) =>
        WriteTable("CondProb", "ProbTable", variable, parents, entries);

    private void WriteTable(
        string element,
        string valuesElement,
        string variable,
        string parents,
        IEnumerable<Entry> entries
    )
    {
        xml.WriteStartElement(element);
        xml.WriteElementString("Var", variable);
        xml.WriteElementString("Parent", parents);
        xml.WriteStartElement("Parameter");
        xml.WriteAttributeString("type", "TBL");
        foreach (var entry in entries)
        {
            xml.WriteStartElement("Entry");
            xml.WriteElementString("Instance", entry.Instance);
            xml.WriteElementString(valuesElement, string.Join(' ', entry.Values.Select(Format)));
            xml.WriteEndElement();
        }

        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private IEnumerable<StepCase> StepCases() =>
        from action in Enumerable.Range(0, _actions)
        from state in Enumerable.Range(0, model.States)
        from regime in Enumerable.Range(0, model.Regimes)
        select new StepCase(action, state, regime);

    private double[] NextStateProbabilities(StepCase step)
    {
        var probabilities = new double[model.States];
        foreach (var (next, symbol) in model.Outcomes(model.Row(step.State, ActionTaken(step))))
        {
            probabilities[next] += model.Probability[step.Regime][symbol];
        }

        return probabilities;
    }

    private double Cost(StepCase step)
    {
        var taken = ActionTaken(step);
        var penalty = taken == step.Action ? 0 : ForbiddenPenalty;
        return model.RowCost[step.Regime][model.Row(step.State, taken)] + model.ActionCost(taken) + penalty;
    }

    /// <summary>The action itself, or in place of a forbidden one the state's first allowed action.</summary>
    private int ActionTaken(StepCase step) =>
        model.IsAllowed(step.State, step.Action)
            ? step.Action
            : Enumerable.Range(0, _actions).First(action => model.IsAllowed(step.State, action));

    private readonly record struct Entry(string Instance, double[] Values);

    private readonly record struct StepCase(int Action, int State, int Regime)
    {
        public string Instance => $"a{Action} s{State} r{Regime}";
    }
}
