namespace QcdMdp.Streaming;

/// <summary>One record of your own, and a driven plant's answer to it.</summary>
/// <param name="Record">The record.</param>
/// <param name="Decision">Its action, or the reason for none.</param>
public readonly record struct DrivenResult<T, TAction>(T Record, DrivenDecision<TAction> Decision);
