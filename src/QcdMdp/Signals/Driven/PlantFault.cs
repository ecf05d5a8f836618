namespace QcdMdp.Driven;

/// <summary>A user's function has failed. The message gives the case and the cure.</summary>
internal sealed class PlantFault(string message, Exception? cause = null) : InvalidOperationException(message, cause);
