using System.Diagnostics;

namespace QcdMdp.Hosting.Transport;

/// <summary>The W3C headers that place a message in a trace.</summary>
public sealed record TraceContext
{
    /// <summary>The name of the first header.</summary>
    public const string ParentHeader = "traceparent";

    /// <summary>The name of the second.</summary>
    public const string StateHeader = "tracestate";

    /// <summary>What the standard asks to be passed on at least.</summary>
    private const int LongestState = 512;

    private TraceContext(string parent, string? state)
    {
        Parent = parent;
        State = state;
    }

    /// <summary>The value of <c>traceparent</c>.</summary>
    public string Parent { get; }

    /// <summary>The value of <c>tracestate</c>, if there is one.</summary>
    public string? State { get; }

    /// <summary>Null unless the parent is valid. A state that is not fit for a header is left out.</summary>
    public static TraceContext? From(string? parent, string? state)
    {
        if (parent is null || !IsPrintable(parent) || !ActivityContext.TryParse(parent, traceState: null, out _))
        {
            return null;
        }

        return new(parent, state is { Length: > 0 and <= LongestState } && IsPrintable(state) ? state : null);
    }

    private static bool IsPrintable(string text) => !text.AsSpan().ContainsAnyExceptInRange(' ', '~');
}
