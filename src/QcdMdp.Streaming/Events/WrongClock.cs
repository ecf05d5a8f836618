namespace QcdMdp.Streaming.Events;

/// <summary>A clock that keeps dating events ahead of the others.</summary>
/// <param name="Name">The events' source, or where they have none the key on which it was found.</param>
/// <param name="IsSource">True if the name is that of a source.</param>
/// <param name="Offset">How far ahead it last was.</param>
public sealed record WrongClock(string Name, bool IsSource, TimeSpan Offset)
{
    /// <summary>Which clock it is and how far ahead, as part of a sentence.</summary>
    public override string ToString()
    {
        var which = this switch
        {
            { IsSource: true } => $"the clock of source {MessageText.Quote(Name)}",
            { Name: "" } => "the clock that dates the ticks",
            _ => $"a clock that dates the events of key {MessageText.Quote(Name)}",
        };
        return $"{which} is about {Durations.InWords(Offset)} ahead of the others";
    }
}
