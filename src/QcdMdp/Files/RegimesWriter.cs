using System.Globalization;
using System.Text.Json;
using QcdMdp.Inventory;
using QcdMdp.Models;

namespace QcdMdp.Files;

/// <summary>Writes regimes and their chain into a scenario file, with each row of a table on one line.</summary>
internal sealed class RegimesWriter(Utf8JsonWriter json)
{
    public void Write(Scenario scenario)
    {
        if (scenario.Regimes[0].Mdp is { } first)
        {
            WriteOnOneLine("states", ListOf(first.States.Select(Quoted)));
            WriteOnOneLine("actions", ListOf(first.Actions.Select(Quoted)));
        }

        if (scenario.RegimeTransitions is { } chain)
        {
            json.WritePropertyName("regimeTransitions");
            WriteLines(chain.Select(row => ListOf(row.Select(Number))));
        }

        json.WriteStartArray("regimes");
        foreach (var regime in scenario.Regimes)
        {
            json.WriteStartObject();
            json.WriteString("name", regime.Name);
            if (regime.Demand is { } demand)
            {
                WriteDemand(demand);
            }
            else
            {
                WriteTables(regime.Mdp!, scenario.Regimes[0].Mdp!.States);
            }

            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    // Adding zero turns −0 into 0.
    private static string Number(double value) => (value + 0.0).ToString(CultureInfo.InvariantCulture);

    private static string ListOf(IEnumerable<string> entries) => $"[{string.Join(", ", entries)}]";

    private string Quoted(string text) => $"\"{JsonEncodedText.Encode(text, json.Options.Encoder)}\"";

    private void WriteDemand(Demand demand)
    {
        json.WriteStartObject("demand");
        json.WriteString("type", demand.TypeName);
        if (demand.Probabilities is { } probabilities)
        {
            WriteOnOneLine("probabilities", ListOf(probabilities.Select(Number)));
        }

        foreach (var (name, value) in demand.Parameters)
        {
            json.WriteNumber(name, value);
        }

        json.WriteEndObject();
    }

    // A file names the states once, so every regime takes the first one's names.
    private void WriteTables(FiniteMdp mdp, IReadOnlyList<string> names)
    {
        var states = Enumerable.Range(0, mdp.States.Count);
        var areNamesDistinct = names.Distinct().Count() == names.Count;
        json.WritePropertyName("transitions");
        var matrices = Enumerable
            .Range(0, mdp.Actions.Count)
            .Select(action =>
                Lines(states.Select(state => RowOf((state * mdp.Actions.Count) + action)), json.CurrentDepth + 1)
            );
        WriteLines(matrices);

        json.WritePropertyName("costs");
        var costs = mdp.Costs.Select(cost => cost is { } allowed ? Number(allowed) : "null");
        WriteLines(costs.Chunk(mdp.Actions.Count).Select(ListOf));

        string RowOf(int row)
        {
            if (!mdp.IsAllowed(row))
            {
                return "null";
            }

            if (!areNamesDistinct)
            {
                return ListOf(mdp.Transitions.Dense(row, mdp.States.Count).Select(Number));
            }

            var entries = mdp
                .Transitions.Entries(row)
                .Select(entry => $"{Quoted(names[entry.Next])}: {Number(entry.Probability)}");
            return "{" + string.Join(", ", entries) + "}";
        }
    }

    private void WriteOnOneLine(string name, string text)
    {
        json.WritePropertyName(name);
        json.WriteRawValue(text);
    }

    private void WriteLines(IEnumerable<string> entries) => json.WriteRawValue(Lines(entries, json.CurrentDepth));

    /// <summary>A list with each entry on a line of its own, indented as the writer would at some depth.</summary>
    private string Lines(IEnumerable<string> entries, int depth)
    {
        var outer = "\n" + new string(' ', depth * json.Options.IndentSize);
        var inner = outer + new string(' ', json.Options.IndentSize);
        return $"[{inner}{string.Join("," + inner, entries)}{outer}]";
    }
}
