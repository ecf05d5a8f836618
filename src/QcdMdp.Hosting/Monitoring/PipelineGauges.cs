using QcdMdp.Hosting.State;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>What a running pipeline can be asked: its keys, and the messages that it has yet to finish.</summary>
internal sealed record PipelineGauges(KeyCache Keys, Func<long> Lag);
