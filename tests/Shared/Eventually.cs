using System.Runtime.CompilerServices;

namespace QcdMdp.Testing;

/// <summary>
/// Waits for another thread or process. The deadline only ends a test that has hung; it measures nothing.
/// </summary>
internal static class Eventually
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    /// <summary>Most looks ask a server, which competes with the program under test.</summary>
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(40);

    public static Task Holds(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = null) =>
        Holds(() => Task.FromResult(condition()), what);

    public static async Task Holds(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string what = null
    )
    {
        var deadline = DateTime.UtcNow + Patience;
        while (!await condition())
        {
            Assert.True(DateTime.UtcNow < deadline, $"Never came true: {what}");
            await Task.Delay(PollInterval);
        }
    }
}
