using System.Buffers;
using System.Text.Json;
using BenchmarkDotNet.Attributes;
using QcdMdp.Cli.Replay;
using QcdMdp.Logs;

namespace QcdMdp.Benchmarks;

/// <summary>A replay of JSON Lines, beside a loop that only parses and writes JSON.</summary>
public class ReplayBenchmarks
{
    private const int Lines = 5_000_000;
    private const int Keys = 10_000;
    private const int BlockBytes = 1 << 18;

    private readonly Plan _plan = Workload.Paper.Plan();
    private string _path;

    [GlobalSetup]
    public void Setup()
    {
        _path = Path.GetTempFileName();
        File.WriteAllLines(_path, Workload.Transitions(Lines, Keys).Select(Workload.Json));
    }

    [GlobalCleanup]
    public void Cleanup() => File.Delete(_path);

    /// <summary>
    /// Reads every field and writes a decision of the same shape. It makes no string and keeps no state.
    /// </summary>
    [Benchmark(Baseline = true)]
    public void ParseAndWrite()
    {
        var block = new byte[BlockBytes];
        var output = new ArrayBufferWriter<byte>(BlockBytes);
        using var input = File.OpenRead(_path);
        using var writer = new Utf8JsonWriter(output, new() { SkipValidation = true });
        var leftOver = 0;
        while (input.Read(block.AsSpan(leftOver)) is > 0 and var read)
        {
            var unread = block.AsSpan(0, leftOver + read);
            while (unread.IndexOf((byte)'\n') is >= 0 and var end)
            {
                Echo(unread[..end], writer);
                output.Write("\n"u8);
                unread = unread[(end + 1)..];
            }

            unread.CopyTo(block);
            leftOver = unread.Length;
            Stream.Null.Write(output.WrittenSpan);
            output.ResetWrittenCount();
        }
    }

    [Benchmark]
    public long Replay()
    {
        var findings = new Findings(pointsPerKey: 0, pointsInAll: 0);
        using var log = Log.Open([_path]);
        using var output = new DecisionWriter(Stream.Null, DecisionFormat.Jsonl);
        new Replayer(_plan, output, findings).Run(log);
        return findings.Decisions == Lines ? Lines : throw new InvalidOperationException("Some lines had no decision.");
    }

    private static void Echo(ReadOnlySpan<byte> line, Utf8JsonWriter writer)
    {
        var seen = Parse(line);
        writer.Reset();
        writer.WriteStartObject();
        writer.WriteString(Encoded.Key, seen.Key);
        writer.WriteNumber(Encoded.Step, seen.Step);
        writer.WriteNumber(Encoded.State, seen.NextState);
        writer.WriteNumber(Encoded.Action, seen.Action);
        writer.WriteString(Encoded.Mode, Encoded.Nominal);
        writer.WriteString(Encoded.Regime, Encoded.Normal);

        // Numbers with all their digits, as a real statistic has.
        writer.WriteNumber(Encoded.Statistic, Math.PI / (seen.Step + seen.State));
        writer.WriteNumber(Encoded.Posterior, 0.01 * Math.E / (seen.Step + seen.State));
        writer.WriteBoolean(Encoded.Alarm, false);
        writer.WriteEndObject();
        writer.Flush();
    }

    private static Fields Parse(ReadOnlySpan<byte> line)
    {
        var fields = new Fields();
        var reader = new Utf8JsonReader(line);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan;
            reader.Read();
            if (name.SequenceEqual("key"u8))
            {
                fields.Key = reader.ValueSpan;
            }
            else if (name.SequenceEqual("step"u8))
            {
                fields.Step = reader.GetInt64();
            }
            else if (name.SequenceEqual("state"u8))
            {
                fields.State = reader.GetInt64();
            }
            else if (name.SequenceEqual("action"u8))
            {
                fields.Action = reader.GetInt64();
            }
            else
            {
                fields.NextState = reader.GetInt64();
            }
        }

        return fields;
    }

    private ref struct Fields
    {
        public ReadOnlySpan<byte> Key;
        public long Step;
        public long State;
        public long Action;
        public long NextState;
    }

    private static class Encoded
    {
        public static readonly JsonEncodedText Key = JsonEncodedText.Encode("key");
        public static readonly JsonEncodedText Step = JsonEncodedText.Encode("step");
        public static readonly JsonEncodedText State = JsonEncodedText.Encode("state");
        public static readonly JsonEncodedText Action = JsonEncodedText.Encode("action");
        public static readonly JsonEncodedText Mode = JsonEncodedText.Encode("mode");
        public static readonly JsonEncodedText Regime = JsonEncodedText.Encode("regime");
        public static readonly JsonEncodedText Statistic = JsonEncodedText.Encode("statistic");
        public static readonly JsonEncodedText Posterior = JsonEncodedText.Encode("posterior");
        public static readonly JsonEncodedText Alarm = JsonEncodedText.Encode("alarm");
        public static readonly JsonEncodedText Nominal = JsonEncodedText.Encode("nominal");
        public static readonly JsonEncodedText Normal = JsonEncodedText.Encode("normal");
    }
}
