using System.Runtime.CompilerServices;

namespace QcdMdp.Testing;

/// <summary>Waits for another thread or process. The deadline only ends a test that has hung; it measures nothing.</summary>
internal static class Eventually
{
    public static Task Holds(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = null) =>
        Holds(() => Task.FromResult(condition()), what);

    public static async Task Holds(
        Func<Task<bool>> condition,
        [CallerArgumentExpression(nameof(condition))] string what = null
    )
    {
        for (var deadline = DateTime.UtcNow.AddMinutes(1); !await condition(); await Task.Delay(20))
        {
            Assert.True(DateTime.UtcNow < deadline, $"Never came true: {what}");
        }
    }
}
