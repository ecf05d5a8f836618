using QcdMdp.Logs.Files;

namespace QcdMdp.Logs.Reading;

/// <summary>One file or worksheet of a log.</summary>
internal abstract record LogSection(LogFile File)
{
    /// <summary>What messages call it.</summary>
    public abstract string Name { get; }

    public abstract LogLayout Layout { get; }
}

/// <summary>JSON Lines in an observation's own fields, which need no recognising.</summary>
internal sealed record JsonObservationSection(LogFile File) : LogSection(File)
{
    public override string Name => File.Name;

    public override LogLayout Layout => LogLayout.Transitions;
}
