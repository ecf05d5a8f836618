namespace QcdMdp.Detection;

/// <summary>
/// A detector as the controller holds it. The built-in ones are structs, so that each is compiled into its controller's
/// step and costs no object of its own.
/// </summary>
internal interface ITableDetector : IDetector
{
    /// <summary>
    /// Called after <see cref="IDetector.Load"/>, to rebuild what is not saved. Saved symbols belong to this table.
    /// </summary>
    void Resume(EvidenceTable table);
}
