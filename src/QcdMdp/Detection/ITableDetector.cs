namespace QcdMdp.Detection;

/// <summary>
/// A detector as the controller holds it. The built-in ones are structs, so that each is compiled into its controller's step and
/// costs no object of its own.
/// </summary>
internal interface ITableDetector : IDetector
{
    /// <summary>Says which table the symbols just loaded belong to.</summary>
    void Resume(EvidenceTable table);
}
