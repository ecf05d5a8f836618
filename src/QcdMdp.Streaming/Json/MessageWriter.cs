using System.Buffers;
using System.Buffers.Text;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace QcdMdp.Streaming.Json;

/// <summary>Writes decisions and observations as JSON objects. Their shape is fixed, so this lays the bytes down directly.</summary>
internal ref struct MessageWriter
{
    private static readonly SearchValues<char> Plain = SearchValues.Create([
        .. Enumerable.Range(' ', 95).Select(c => (char)c).Except("\"\\"),
    ]);

    private readonly Span<byte> _bytes;
    private int _count;

    private MessageWriter(IBufferWriter<byte> output, string key, long step, int state, int moreText)
    {
        _bytes = output.GetSpan(400 + (6 * (key.Length + moreText)));
        Text("{\"key\":\""u8, key);
        Number(",\"step\":"u8, step);
        Number(",\"state\":"u8, state);
    }

    public static void Write(IBufferWriter<byte> output, in Decision decision)
    {
        var writer = new MessageWriter(output, decision.Key, decision.Step, decision.State, decision.Regime.Length);
        writer.Number(",\"action\":"u8, decision.Action);
        writer.Raw(
            decision.Mode switch
            {
                Mode.Nominal => ",\"mode\":\"nominal\""u8,
                Mode.Probe => ",\"mode\":\"probe\""u8,
                _ => ",\"mode\":\"switched\""u8,
            }
        );
        writer.Text(",\"regime\":\""u8, decision.Regime);
        writer.Real(",\"statistic\":"u8, decision.Statistic);
        writer.Real(",\"posterior\":"u8, decision.Posterior);
        writer.Raw(decision.Alarm ? ",\"alarm\":true"u8 : ",\"alarm\":false"u8);
        writer.Number(",\"changedAt\":"u8, decision.ChangedAt);
        writer.Real(",\"levelBefore\":"u8, decision.LevelBefore);
        writer.Real(",\"levelAfter\":"u8, decision.LevelAfter);
        writer.Raw("}"u8);
        output.Advance(writer._count);
    }

    public static void Write(IBufferWriter<byte> output, in Observation observation)
    {
        var writer = new MessageWriter(output, observation.Key, observation.Step, observation.State, 0);
        writer.Number(",\"action\":"u8, observation.Action);
        writer.Number(",\"nextState\":"u8, observation.NextState);
        writer.Real(",\"reward\":"u8, observation.Reward);
        writer.Number(",\"onOrder\":"u8, observation.OnOrder);
        writer.Number(",\"demand\":"u8, observation.Demand);
        if (observation.Time is { } time)
        {
            writer.Text(",\"time\":\""u8, time.ToString("O"));
        }
        writer.Raw(observation.Reset ? ",\"reset\":true}"u8 : "}"u8);
        output.Advance(writer._count);
    }

    private void Raw(scoped ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(_bytes[_count..]);
        _count += bytes.Length;
    }

    private void Text(ReadOnlySpan<byte> name, string value)
    {
        Raw(name);
        if (value.AsSpan().ContainsAnyExcept(Plain))
        {
            Raw(
                JsonEncodedText
                    .Encode(Encoding.UTF8.GetBytes(value), JavaScriptEncoder.UnsafeRelaxedJsonEscaping)
                    .EncodedUtf8Bytes
            );
        }
        else
        {
            _count += Encoding.UTF8.GetBytes(value, _bytes[_count..]);
        }
        _bytes[_count++] = (byte)'"';
    }

    private void Number(ReadOnlySpan<byte> name, long? value)
    {
        if (value is null)
        {
            return;
        }
        Raw(name);
        Utf8Formatter.TryFormat(value.GetValueOrDefault(), _bytes[_count..], out var written);
        _count += written;
    }

    private void Real(ReadOnlySpan<byte> name, double? value)
    {
        if (value is null)
        {
            return;
        }
        Raw(name);
        Utf8Formatter.TryFormat(value.GetValueOrDefault(), _bytes[_count..], out var written);
        _count += written;
    }
}
