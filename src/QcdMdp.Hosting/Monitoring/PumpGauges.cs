using QcdMdp.Hosting.State;

namespace QcdMdp.Hosting.Monitoring;

/// <summary>What a running pump can be asked: its keys, and the messages that it has yet to finish.</summary>
internal sealed record PumpGauges(KeyCache Keys, Func<long> Lag);
