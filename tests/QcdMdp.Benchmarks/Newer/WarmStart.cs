namespace QcdMdp.Benchmarks;

/// <summary>The same as <see cref="ColdStart"/>, after <see cref="Plan.WarmUp"/>.</summary>
internal static class WarmStart
{
    public static void Report() => ColdStart.Print("warmed up", plan => plan.WarmUp());
}
