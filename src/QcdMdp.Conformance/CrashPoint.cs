namespace QcdMdp.Conformance;

/// <summary>Where in the delivery of a batch a worker is made to crash.</summary>
internal enum CrashPoint
{
    BeforeCommit,
    AfterCommit,

    /// <summary>Before the input is acknowledged.</summary>
    AfterPublish,
}
