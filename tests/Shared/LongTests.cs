namespace QcdMdp.Testing;

/// <summary>The switch for tests that take long, such as those of faults. <c>.ci/run</c> turns it on.</summary>
internal static class LongTests
{
    private const string Switch = "QCDMDP_LONG_TESTS";

    public static void SkipUnlessAsked() =>
        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable(Switch)), $"Set {Switch}=1 to run it.");
}
