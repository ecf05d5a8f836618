using System.Buffers;
using System.Text;
using System.Text.Json;
using QcdMdp.Streaming.Events;

namespace QcdMdp.Streaming.Json;

/// <summary>
/// Writes decisions, observations and events as the UTF-8 JSON of the worker's messages, with no line break.
/// </summary>
/// <example>
/// <code>
/// var buffer = new ArrayBufferWriter&lt;byte>();
/// MessageWriter.Write(buffer, new Observation("sku-1", 1, 0, 5, 3));
/// var json = Encoding.UTF8.GetString(buffer.WrittenSpan);
/// </code>
/// </example>
public static class MessageWriter
{
    /// <summary>Writes a decision as one object.</summary>
    public static void Write(IBufferWriter<byte> output, in Decision decision)
    {
        var reason = decision.Reason is { } given ? ReasonField(given) : "";
        var textLength = decision.Key.Length + decision.Regime.Length + (decision.Id?.Length ?? 0) + reason.Length;
        var json = new FlatJsonWriter(output, textLength);
        json.Text("{\"key\":"u8, decision.Key);
        json.Whole(",\"step\":"u8, decision.Step);
        json.Whole(",\"state\":"u8, decision.State);
        json.Whole(",\"action\":"u8, decision.Action);
        json.Raw(ModeField(decision.Mode));
        json.Text(",\"regime\":"u8, decision.Regime);
        json.Real(",\"statistic\":"u8, decision.Statistic);
        json.Real(",\"posterior\":"u8, decision.Posterior);
        json.Raw(decision.Alarm ? ",\"alarm\":true"u8 : ",\"alarm\":false"u8);
        json.Whole(",\"changedAt\":"u8, decision.ChangedAt);
        json.Real(",\"levelBefore\":"u8, decision.LevelBefore);
        json.Real(",\"levelAfter\":"u8, decision.LevelAfter);
        json.Raw(VerdictField(decision.Verdict));
        json.Real(",\"forecast\":"u8, decision.Forecast);
        json.Whole(",\"upTo\":"u8, decision.UpTo);
        json.Real(",\"leadTime\":"u8, decision.LeadTime);
        json.Whole(",\"overdue\":"u8, decision.Overdue);
        json.Raw(decision.Outside ? ",\"outside\":true"u8 : []);
        json.Raw(reason.Length == 0 ? [] : Encoding.ASCII.GetBytes(reason));
        json.Text(",\"id\":"u8, decision.Id);
        json.Raw("}"u8);
        output.Advance(json.BytesWritten);
    }

    /// <summary>Writes an observation as one object.</summary>
    public static void Write(IBufferWriter<byte> output, in Observation observation)
    {
        var lists =
            ListField("due", observation.Due)
            + ListField("lateSales", observation.LateSales)
            + ListField("allowed", observation.Allowed)
            + DriverFields(in observation);
        var json = new FlatJsonWriter(output, observation.Key.Length + (observation.Id?.Length ?? 0) + lists.Length);
        json.Text("{\"key\":"u8, observation.Key);
        json.Whole(",\"step\":"u8, observation.Step);
        json.Whole(",\"state\":"u8, observation.State);
        json.Whole(",\"action\":"u8, observation.Action);
        json.Whole(",\"nextState\":"u8, observation.NextState);
        json.Real(",\"reward\":"u8, observation.Reward);
        json.Whole(",\"ordered\":"u8, observation.Ordered);
        json.Whole(",\"onOrder\":"u8, observation.OnOrder);
        json.Raw(Encoding.ASCII.GetBytes(lists));
        json.Whole(",\"demand\":"u8, observation.Demand);
        json.Whole(",\"waste\":"u8, observation.Waste);
        json.Whole(",\"fallback\":"u8, observation.Fallback);
        json.Raw(observation.Explain ? ",\"explain\":true"u8 : []);
        json.Raw(observation.Closed ? ",\"closed\":true"u8 : []);
        json.Raw(observation.InStock ? [] : ",\"inStock\":false"u8);
        json.Text(",\"time\":"u8, observation.Time?.ToString("O"));
        json.Text(",\"id\":"u8, observation.Id);
        json.Raw(observation.Retire ? ",\"retire\":true"u8 : []);
        json.Raw(observation.Reset ? ",\"reset\":true}"u8 : "}"u8);
        output.Advance(json.BytesWritten);
    }

    /// <summary>Writes an event as one object.</summary>
    public static void Write(IBufferWriter<byte> output, in StockEvent stockEvent)
    {
        var textLength =
            (stockEvent.Key?.Length ?? 0) + (stockEvent.Id?.Length ?? 0) + (stockEvent.Source?.Length ?? 0);
        var json = new FlatJsonWriter(output, textLength);
        json.Text("{\"event\":"u8, MessageText.KebabCase(stockEvent.Kind));
        json.Text(",\"key\":"u8, stockEvent.Key);
        json.Text(",\"time\":"u8, stockEvent.Time.ToString("O"));
        json.Whole(",\"quantity\":"u8, stockEvent.HasQuantity ? stockEvent.Quantity : null);
        json.Text(",\"source\":"u8, stockEvent.Source);
        json.Text(",\"id\":"u8, stockEvent.Id);
        json.Raw(stockEvent.IsSure ? ",\"sure\":true}"u8 : "}"u8);
        output.Advance(json.BytesWritten);
    }

    private static string ListField(string name, IReadOnlyList<int>? units) =>
        units is null ? "" : $",\"{name}\":[{string.Join(',', units)}]";

    // The default encoder leaves only ASCII.
    private static string Quoted(string text) => $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text))}\"";

    private static string Values(IReadOnlyDictionary<string, double>? numbers)
    {
        // JSON has no NaN, and as text it is refused by whoever reads it.
        static string Number(double value) => double.IsFinite(value) ? Invariant($"{value}") : "\"NaN\"";
        return $"{{{string.Join(',', numbers?.Select(entry => $"{Quoted(entry.Key)}:{Number(entry.Value)}") ?? [])}}}";
    }

    private static string ReasonField(DecisionReason reason) =>
        $",\"reason\":{{\"action\":{Quoted(reason.Action)},\"withoutProbing\":{Quoted(reason.WithoutProbing)},"
        + $"\"belief\":{Values(reason.Belief)},\"costs\":{Values(reason.Costs)}}}";

    private static string DriverFields(in Observation observation)
    {
        var present = observation.Drivers is { } drivers ? $",\"drivers\":{Values(drivers)}" : "";
        return observation.Ahead is { } ahead
            ? $"{present},\"ahead\":[{string.Join(',', ahead.Select(Values))}]"
            : present;
    }

    private static ReadOnlySpan<byte> VerdictField(Verdict? verdict) =>
        verdict switch
        {
            null => [],
            Verdict.Lasting => ",\"verdict\":\"lasting\""u8,
            _ => ",\"verdict\":\"passing\""u8,
        };

    private static ReadOnlySpan<byte> ModeField(Mode mode) =>
        mode switch
        {
            Mode.Nominal => ",\"mode\":\"nominal\""u8,
            Mode.Probe => ",\"mode\":\"probe\""u8,
            _ => ",\"mode\":\"switched\""u8,
        };
}
