using System.Diagnostics;

namespace QcdMdp.Benchmarks;

/// <summary>The program's time and peak memory on a usual input, beside those on ten times as much.</summary>
internal static class Scaling
{
    private const int Growth = 10;
    private const int Runs = 3;
    private const int BytesPerMegabyte = 1 << 20;
    private static readonly TimeSpan MemoryCheckInterval = TimeSpan.FromMilliseconds(20);

    private static readonly string[] Costs = ["--holding-cost", "1", "--shortage-cost", "9"];

    public static void Report()
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            var usual = new ScalingInputs(folder.CreateSubdirectory("usual").FullName, scale: 1);
            var large = new ScalingInputs(folder.CreateSubdirectory("large").FullName, scale: Growth);
            Console.WriteLine("| Command | Time | Ten times | Ratio | Memory | Ten times | Ratio |");
            foreach (var (name, run) in Commands())
            {
                PrintRow(name, Measure(run(usual)), Measure(run(large)));
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // inspect only reads the sales, so it is the baseline for fit and order.
    private static (string Name, Func<ScalingInputs, Invocation> Run)[] Commands() =>
        [
            ("inspect", inputs => new(["inspect", inputs.Sales])),
            ("fit, on sales", inputs => new(["fit", inputs.Sales, .. Costs])),
            ("order", inputs => new(["order", inputs.Sales, "--stock", inputs.Stock, "--lead-time", "2", .. Costs])),
            ("inspect, on order lines", inputs => new(["inspect", inputs.OrderLines])),
            ("fit, on transitions", inputs => new(["fit", inputs.Queue, "--discount", "0.98"])),
            ("replay", inputs => new(["replay", inputs.Transitions, "--scenario", Sample("shop.json")])),
            ("run, on events", inputs =>
                new(
                    ["run", "--source", "stdin", "--period", "day", "--scenario", Sample("adaptive.json")],
                    inputs.Events
                )
            ),
        ];

    private static string Sample(string name) => Path.Combine(AppContext.BaseDirectory, "config", name);

    private static void PrintRow(string name, Cost usual, Cost large) =>
        Console.WriteLine(
            $"| {name} | {usual.Seconds:F1} s | {large.Seconds:F1} s | {large.Seconds / usual.Seconds:F1} "
                + $"| {usual.Megabytes:F0} MB | {large.Megabytes:F0} MB | {large.Megabytes / usual.Megabytes:F1} |"
        );

    private static Cost Measure(Invocation invocation) =>
        Enumerable.Range(0, Runs).Select(_ => RunOnce(invocation)).MinBy(cost => cost.Seconds);

    private static Cost RunOnce(Invocation invocation)
    {
        var program = Path.Combine(AppContext.BaseDirectory, "qcdmdp-cli.dll");
        var start = new ProcessStartInfo("dotnet", [program, .. invocation.Arguments])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start);
        var feeding = Task.Run(() => Feed(process, invocation.InputFile));
        var draining = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        var errors = process.StandardError.ReadToEndAsync();
        var peakBytes = WatchMemory(process);
        var seconds = clock.Elapsed.TotalSeconds;
        if (process.ExitCode != 0)
        {
            throw new InvalidOperationException(errors.Result);
        }

        Task.WaitAll(feeding, draining);
        return new Cost(seconds, (double)peakBytes / BytesPerMegabyte);
    }

    private static void Feed(Process process, string inputFile)
    {
        using var input = process.StandardInput.BaseStream;
        using var file = inputFile is null ? Stream.Null : File.OpenRead(inputFile);
        file.CopyTo(input);
    }

    // The system forgets a process's peak once it has ended, so it is read until then.
    private static long WatchMemory(Process process)
    {
        var peakBytes = 0L;
        while (!process.WaitForExit(MemoryCheckInterval))
        {
            try
            {
                process.Refresh();
                peakBytes = Math.Max(peakBytes, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It has just ended.
            }
        }

        return peakBytes;
    }

    private sealed record Invocation(string[] Arguments, string InputFile = null);

    private sealed record Cost(double Seconds, double Megabytes);
}
