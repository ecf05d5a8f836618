namespace QcdMdp.Conformance;

/// <summary>A decision as a reader gets it from the broker.</summary>
/// <param name="Id">The broker's message id.</param>
/// <param name="Body">Its text.</param>
/// <param name="TraceParent">The header <c>traceparent</c>, or null.</param>
public sealed record PublishedMessage(string? Id, string Body, string? TraceParent);
