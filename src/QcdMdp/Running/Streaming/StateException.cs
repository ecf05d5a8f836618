namespace QcdMdp.Streaming;

/// <summary>
/// Saved state cannot be used: it is damaged, in use, of a newer format or of another scenario. It has been left as it
/// was.
/// </summary>
/// <param name="message">The place, what is wrong there, and the cure.</param>
/// <param name="innerException">The cause.</param>
public sealed class StateException(string message, Exception? innerException = null)
    : Exception(message, innerException);
