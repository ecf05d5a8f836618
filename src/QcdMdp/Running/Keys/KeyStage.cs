namespace QcdMdp.Keys;

/// <summary>What a key has sent since it began or was reset. The numbers are saved.</summary>
internal enum KeyStage : byte
{
    New = 0,
    OnlyRequests = 1,
    HasTransitions = 2,
}
