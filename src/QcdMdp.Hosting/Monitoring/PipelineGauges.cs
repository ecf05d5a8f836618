using QcdMdp.Hosting.State;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>
/// What a running pipeline can be asked: its keys, its unfinished messages, and its wait for the sink.
/// </summary>
internal sealed record PipelineGauges(KeyCache Keys, Func<long> Lag, Func<TimeSpan> TimeInHand);
