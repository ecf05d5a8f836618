using System.Buffers;
using System.Text.Json;
using BenchmarkDotNet.Attributes;
using QcdMdp.Cli.Replay;
using QcdMdp.Logs;
using QcdMdp.Shared;

namespace QcdMdp.Benchmarks;

public class ReplayBenchmarks
{
    private const int Lines = 5_000_000;

    private static readonly JsonEncodedText[] Names =
    [
        .. "key step state action mode regime statistic posterior alarm nominal normal"
            .Split(' ')
            .Select(name => JsonEncodedText.Encode(name)),
    ];

    private readonly Plan _plan = Workload.Paper.Plan();
    private string _path;

    [GlobalSetup]
    public void Setup() =>
        File.WriteAllLines(_path = Path.GetTempFileName(), Workload.Transitions(Lines, 10_000).Select(Workload.Json));

    [GlobalCleanup]
    public void Cleanup() => File.Delete(_path);

    /// <summary>Reads every field and writes a decision of the same shape. It makes no string and keeps no state.</summary>
    [Benchmark(Baseline = true)]
    public void ParseAndWrite()
    {
        var lines = new LineSplitter();
        var buffer = new ArrayBufferWriter<byte>(1 << 17);
        using var input = File.OpenRead(_path);
        using var writer = new Utf8JsonWriter(buffer, new() { SkipValidation = true });
        while (!lines.Ended)
        {
            lines.Fill(input);
            while (lines.TryNext(out var line, out _))
            {
                Echo(line, writer);
                buffer.Write("\n"u8);
            }

            Stream.Null.Write(buffer.WrittenSpan);
            buffer.ResetWrittenCount();
        }
    }

    [Benchmark]
    public long Replay()
    {
        var findings = new Findings(keepTraces: false);
        using var log = Log.Open([_path]);
        using var output = new DecisionWriter(Stream.Null, DecisionFormat.Jsonl);
        new Replayer(_plan, output, findings).Run(log);
        return findings.Decisions == Lines ? Lines : throw new InvalidOperationException("Some lines had no decision.");
    }

    private static void Echo(ReadOnlySpan<byte> line, Utf8JsonWriter writer)
    {
        var reader = new Utf8JsonReader(line);
        ReadOnlySpan<byte> key = default;
        long step = 0,
            state = 0,
            action = 0,
            next = 0;
        for (reader.Read(); reader.Read() && reader.TokenType == JsonTokenType.PropertyName; )
        {
            var name = reader.ValueSpan;
            reader.Read();
            if (name.SequenceEqual("key"u8))
            {
                key = reader.ValueSpan;
            }
            else
            {
                (
                    name.SequenceEqual("step"u8)
                        ? ref step
                        : ref name.SequenceEqual("state"u8)
                            ? ref state
                            : ref name.SequenceEqual("action"u8) ? ref action : ref next
                ) = reader.GetInt64();
            }
        }

        writer.Reset();
        writer.WriteStartObject();
        writer.WriteString(Names[0], key);
        writer.WriteNumber(Names[1], step);
        writer.WriteNumber(Names[2], next);
        writer.WriteNumber(Names[3], action);
        writer.WriteString(Names[4], Names[9]);
        writer.WriteString(Names[5], Names[10]);
        writer.WriteNumber(Names[6], Math.PI / (step + state));
        writer.WriteNumber(Names[7], 0.01 * Math.E / (step + state));
        writer.WriteBoolean(Names[8], false);
        writer.WriteEndObject();
        writer.Flush();
    }
}
