namespace QcdMdp.Nats;

/// <summary>The subjects of one deployment, and the streams that hold them.</summary>
internal sealed class NatsNames(string prefix)
{
    /// <summary>Keeps an answer's subject well inside the broker's limit on a protocol line.</summary>
    private const int LongestToken = 500;

    private const string TickToken = "tick";

    public string InputStream { get; } = $"{prefix.ToUpperInvariant()}_IN";

    public string DecisionStream { get; } = $"{prefix.ToUpperInvariant()}_OUT";

    public string DeadLetterStream { get; } = $"{prefix.ToUpperInvariant()}_DEAD";

    /// <summary>
    /// Where the worker keeps a few small records of its own: who publishes, and how far they have got.
    /// </summary>
    public string StateStream { get; } = $"{prefix.ToUpperInvariant()}_STATE";

    // Each of these is the start of a subject.
    public string Input { get; } = $"{prefix}.in.";

    public string Decisions { get; } = $"{prefix}.out.";

    public string DeadLetters { get; } = $"{prefix}.dead.";

    public string State { get; } = $"{prefix}.state.";

    /// <summary>
    /// Where the broker's mapping puts a cluster's observations: this, the partition's number, the token.
    /// </summary>
    public string Partitioned { get; } = $"{prefix}.part.";

    /// <summary>A running worker answers on this followed by its id.</summary>
    public string Workers { get; } = $"{prefix}.worker.";

    /// <summary>The broker's mapping turns this subject into one that ends with the number of partitions.</summary>
    public string PartitionCount { get; } = $"{prefix}.partitions";

    /// <summary>A key as one token: dots, spaces and wildcards are percent-encoded.</summary>
    public static string TokenFor(string key) =>
        Uri.EscapeDataString(key).Replace(".", "%2E", StringComparison.Ordinal);

    /// <summary>The record of a partition, or with null of a lone worker.</summary>
    public string DeliverySubject(int? partition) =>
        State + (partition is null ? "delivery" : Invariant($"delivery.{partition}"));

    /// <summary>
    /// The partition that a subject names, or else that to which the broker would map it: the 32-bit FNV-1a hash of its
    /// token, modulo the count. −1 for a subject of several tokens, which is never mapped.
    /// </summary>
    public int PartitionOf(string inputSubject, int partitions)
    {
        const uint OffsetBasis = 0x811C9DC5;
        const uint Prime = 0x01000193;
        var tokenStart = TokenStart(inputSubject);
        if (inputSubject.StartsWith(Partitioned, StringComparison.Ordinal))
        {
            var digits = inputSubject.AsSpan(Partitioned.Length, Math.Max(0, tokenStart - 1 - Partitioned.Length));
            return int.TryParse(digits, out var named) ? named : -1;
        }

        var hash = OffsetBasis;
        foreach (
            var letter in System.Text.Encoding.UTF8.GetBytes(inputSubject, tokenStart, inputSubject.Length - tokenStart)
        )
        {
            hash = unchecked((hash ^ letter) * Prime);
        }

        return inputSubject.IndexOf('.', tokenStart) < 0 ? (int)(hash % partitions) : -1;
    }

    /// <summary>
    /// For a subject of several tokens, which the broker does not map: its partition's, as if it had one.
    /// </summary>
    public string PartitionedSubjectOf(string dottedSubject, int partitions)
    {
        var tokens = dottedSubject[Input.Length..];
        var partition = PartitionOf(Input + tokens.Replace(".", "%2E", StringComparison.Ordinal), partitions);
        return Answering(dottedSubject, Invariant($"{Partitioned}{partition}."));
    }

    /// <summary>Where a tick must go to reach each of some partitions in turn, or with none a lone worker.</summary>
    public IEnumerable<string> TickSubjects(int partitions) =>
        partitions == 0
            ? [Input + TickToken]
            : Enumerable.Range(0, partitions).Select(partition => Invariant($"{Partitioned}{partition}.{TickToken}"));

    /// <summary>
    /// An observation's subject under another start, with nothing left in it that could be a wildcard.
    /// </summary>
    public string Answering(string inputSubject, string start)
    {
        var token = inputSubject.AsSpan(TokenStart(inputSubject));
        token = token[..Math.Min(token.Length, LongestToken)].TrimEnd('.');
        if (!token.ContainsAny('*', '>') && !token.ContainsAnyInRange('\0', ' '))
        {
            return string.Concat(start, token);
        }

        return start + string.Concat(token.ToString().Select(letter => letter is '*' or '>' or <= ' ' ? '_' : letter));
    }

    private int TokenStart(string inputSubject)
    {
        if (inputSubject.StartsWith(Partitioned, StringComparison.Ordinal))
        {
            return inputSubject.IndexOf('.', Partitioned.Length) + 1;
        }

        return inputSubject.StartsWith(Input, StringComparison.Ordinal) ? Input.Length : 0;
    }
}
