namespace QcdMdp.Delivery.Tests;

/// <summary>The seeded source of one schedule's faults. It runs out, so that every schedule can finish.</summary>
internal sealed class Mischief
{
    private const int MostFaults = 30;

    private readonly double _faultRate;
    private int _faultsLeft;

    public Mischief(int seed)
    {
        Random = new Random(seed);
        _faultRate = Random.GetItems([0.01, 0.03, 0.1, 0.25], 1)[0];
        _faultsLeft = Random.Next(1, MostFaults + 1);
    }

    /// <summary>For a broker that behaves.</summary>
    public static Mischief None => new(seed: 0) { _faultsLeft = 0 };

    public Random Random { get; }

    public int Crashes { get; private set; }

    public bool CoinToss() => Random.Next(2) == 0;

    public bool Strikes()
    {
        var strikes = _faultsLeft > 0 && Random.NextDouble() < _faultRate;
        _faultsLeft -= strikes ? 1 : 0;
        return strikes;
    }

    /// <summary>The fakes call this before and after the effect of everything that the worker awaits.</summary>
    public void MayCrash()
    {
        if (Random.Next(3) == 0 && Strikes())
        {
            Crashes++;
            throw new CrashException();
        }
    }

    /// <summary>Stands for the end of the process: nothing in the worker catches it.</summary>
    internal sealed class CrashException : Exception;
}
