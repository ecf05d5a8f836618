namespace QcdMdp.Logs;

/// <summary>
/// A log is missing, damaged, ambiguous or past a limit. The message names the file, the place, the value and the cure.
/// </summary>
public sealed class LogException : Exception
{
    /// <summary>Creates the exception.</summary>
    public LogException(string message, Exception? innerException = null)
        : base(message, innerException) { }
}
