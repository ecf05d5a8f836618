namespace QcdMdp.Conformance;

/// <summary>A broker's source or sink has broken a promise. The message says which.</summary>
public sealed class ConformanceException : Exception
{
    internal ConformanceException(string message)
        : base(message) { }
}
