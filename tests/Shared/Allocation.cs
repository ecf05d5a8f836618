namespace QcdMdp.Testing;

/// <summary>Counts the bytes that this thread allocates.</summary>
internal static class Allocation
{
    /// <summary>The runtime itself may allocate on a first call, or while it compiles a method again.</summary>
    private const int Tries = 5;

    public static long Of(Action work)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        work();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    /// <summary>Passes if one of a few tries allocates nothing.</summary>
    public static void AssertNone(Action work) => AssertNone(() => 0, _ => work());

    /// <summary>The same, with something made afresh for each try, which is not counted.</summary>
    public static void AssertNone<T>(Func<T> create, Action<T> work) =>
        Assert.Contains(0, Enumerable.Range(0, Tries).Select(_ => create()).Select(fresh => Of(() => work(fresh))));
}
