namespace QcdMdp.Cli;

/// <summary>The arguments or settings are wrong.</summary>
internal sealed class UsageException(params IEnumerable<string> problems) : Exception(string.Join('\n', problems));
