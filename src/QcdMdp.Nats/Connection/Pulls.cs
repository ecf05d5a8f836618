using NATS.Client.JetStream;

namespace QcdMdp.Nats.Connection;

/// <summary>How a consumer is asked for its messages.</summary>
internal static class Pulls
{
    /// <summary>
    /// By count, not bytes: nats-server 2.9 skips a delivery number whenever a pull runs out of bytes.
    /// </summary>
    private const int MostMessages = 2000;

    /// <summary>A server that limits the size of a pull writes that limit into each consumer.</summary>
    public static NatsJSConsumeOpts For(INatsJSConsumer consumer) =>
        new()
        {
            MaxMsgs = consumer.Info.Config.MaxBatch is > 0 and < MostMessages and var limit ? limit : MostMessages,
            Expires = TimeSpan.FromSeconds(5),
            IdleHeartbeat = TimeSpan.FromSeconds(2),
        };
}
