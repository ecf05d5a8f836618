using QcdMdp.Logs.Cells;

namespace QcdMdp.Logs.Reading;

/// <summary>What all the sections of one log share while they are read.</summary>
internal sealed record ReadContext(LogOptions Options, CellParser Parser, SummaryBuilder Summary);
