namespace QcdMdp.RabbitMq;

/// <summary>
/// The names of one deployment. Each is that of a topic exchange, and of the queue that takes all it gets.
/// </summary>
internal sealed class RabbitMqNames(string prefix)
{
    /// <summary>AMQP's limit on a routing key, in bytes.</summary>
    private const int LongestRoutingKey = 255;

    public string Input { get; } = $"{prefix}.in";

    public string Decisions { get; } = $"{prefix}.out";

    public string DeadLetters { get; } = $"{prefix}.dead";

    /// <summary>The notes from which a worker that takes over learns what the last one was publishing.</summary>
    public string Handover { get; } = $"{prefix}.handover";

    /// <summary>An exchange alone, by which a dead letter goes to the back of its queue and to no other.</summary>
    public string DeadLettersAgain { get; } = $"{prefix}.dead.again";

    /// <summary>A queue alone, always empty, that the worker at work holds so that others stand by.</summary>
    public string Turn { get; } = $"{prefix}.turn";

    /// <summary>A key as one word of a routing key: dots, spaces and wildcards are percent-encoded.</summary>
    public static string RoutingKeyFor(string key)
    {
        var word = Uri.EscapeDataString(key).Replace(".", "%2E", StringComparison.Ordinal);
        return word.Length <= LongestRoutingKey ? word : word[..LongestRoutingKey];
    }
}
