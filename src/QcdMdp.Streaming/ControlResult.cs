namespace QcdMdp.Streaming;

/// <summary>What became of one record of your own.</summary>
/// <param name="Record">The record.</param>
/// <param name="Decision">Its decision. Null if it was rejected or a repeat.</param>
/// <param name="Notice">Why it has no decision, or else the last thing that was doubtful about it, or null.</param>
public readonly record struct ControlResult<T>(T Record, Decision? Decision, Notice? Notice);
