[assembly: AssemblyFixture(typeof(UsualScenario))]

namespace QcdMdp.Service.Tests.Rig;

/// <summary>
/// The scenario of every program that these tests start without naming one. Its thresholds are given, since tuning them
/// would cost each of some hundred workers a second.
/// </summary>
public sealed class UsualScenario
{
    public UsualScenario() => Environment.SetEnvironmentVariable("QcdMdp__Scenario", Path);

    public static string Path { get; } = Repository.File("tests/QcdMdp.Service.Tests/Rig/shop.json");
}
