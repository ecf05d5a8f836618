using System.Globalization;
using System.Text;

namespace QcdMdp.Testing;

/// <summary>
/// Gives a parser damaged inputs. Each must be taken, or refused in the parser's own way, with no hang and no flood of
/// memory. <c>.ci/fuzz</c> runs many more rounds, from another seed.
/// </summary>
internal static class Fuzzer
{
    /// <summary>The samples are a few kilobytes, so no honest reading of one comes near this.</summary>
    private const long MostBytesAllocated = 1 << 29;

    private const int ShownBytes = 1500;

    /// <summary>It only ends a test that has hung.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private static readonly int Multiple = Setting("QCDMDP_FUZZ_MULTIPLE", otherwise: 1);
    private static readonly int Seed = Setting("QCDMDP_FUZZ_SEED", otherwise: 1);

    /// <param name="samples">Good inputs.</param>
    /// <param name="rounds">How many damaged ones a quick run tries.</param>
    /// <param name="tryRead">True if it took the input, and false if it refused it. Any exception is a failure.</param>
    public static void OnText(IEnumerable<string> samples, int rounds, Func<byte[], bool> tryRead) =>
        Run(new Mutator(new(Seed), [.. samples.Select(Encoding.UTF8.GetBytes)]).NextText, rounds, tryRead);

    /// <inheritdoc cref="OnText"/>
    public static void OnBinary(IEnumerable<byte[]> samples, int rounds, Func<byte[], bool> tryRead) =>
        Run(new Mutator(new(Seed), [.. samples]).NextBinary, rounds, tryRead);

    /// <summary>For a parser that refuses by throwing.</summary>
    public static Func<byte[], bool> RefusingWith<TRefusal>(Action<byte[]> read)
        where TRefusal : Exception =>
        input =>
        {
            try
            {
                read(input);
                return true;
            }
            catch (TRefusal refusal)
            {
                Assert.NotEmpty(refusal.Message);
                return false;
            }
        };

    private static int Setting(string name, int otherwise) =>
        Environment.GetEnvironmentVariable(name) is { } text
            ? int.Parse(text, CultureInfo.InvariantCulture)
            : otherwise;

    private static void Run(Func<byte[]> nextInput, int quickRounds, Func<byte[], bool> tryRead)
    {
        var rounds = quickRounds * Multiple;
        var round = 0;
        var taken = 0;
        byte[] input = [];
        void TryAll()
        {
            for (; round < rounds; round++)
            {
                input = nextInput();
                var allocatedBefore = GC.GetAllocatedBytesForCurrentThread();
                taken += tryRead(input) ? 1 : 0;
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - allocatedBefore, 0, MostBytesAllocated);
            }
        }

        var work = Task.Factory.StartNew(TryAll, default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        for (var roundLastSeen = -1; !work.IsCompleted && round != roundLastSeen; )
        {
            roundLastSeen = round;
            Task.WaitAny([work], Patience);
        }

        if (!work.IsCompletedSuccessfully)
        {
            var fault = work.Exception?.InnerException.ToString() ?? "It hangs.";
            Assert.Fail($"Seed {Seed}, round {round}: {Show(input)}\n{fault}");
        }

        // If all were refused, the damage would never have got past the first check.
        Assert.InRange(taken, 1, rounds - 1);
    }

    private static string Show(byte[] input)
    {
        var shown = input.AsSpan(0, Math.Min(input.Length, ShownBytes));
        return shown.Count((byte)0) > 1 ? Convert.ToHexString(shown) : Encoding.UTF8.GetString(shown);
    }
}
