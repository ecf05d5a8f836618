namespace QcdMdp.Conformance;

/// <summary>A message for the worker's input.</summary>
/// <param name="Token">What to route it by: letters and digits, the same for all messages of one key.</param>
/// <param name="Body">Its text.</param>
public sealed record SentMessage(string Token, string Body)
{
    /// <summary>The header <c>traceparent</c>, if it is to have one.</summary>
    public string? TraceParent { get; init; }
}
