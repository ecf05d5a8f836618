namespace QcdMdp.Nats.Connection;

/// <summary>The broker's error codes that mean something particular here, from its server/errors.json.</summary>
internal static class JetStreamErrors
{
    public const int NoSuitablePeers = 10005;
    public const int ConsumerNotFound = 10014;
    public const int InsufficientResources = 10023;
    public const int NoMessageFound = 10037;
    public const int StreamNotFound = 10059;
    public const int WrongLastMessageId = 10070;
    public const int ReplicasNeedCluster = 10074;
    public const int StreamNeedsSize = 10113;
    public const int TooManyUnacknowledged = 10121;

    /// <summary>
    /// A status, not an error code: from nats-server 2.11, too many publishes are queued for the stream.
    /// </summary>
    public const int TooManyRequests = 429;
}
