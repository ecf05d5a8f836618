namespace QcdMdp.Nats.Delivery;

/// <summary>A message to publish, and the conditions on which the broker may store it.</summary>
internal sealed class Publication(string subject, ReadOnlyMemory<byte> body)
{
    public string Subject => subject;

    public ReadOnlyMemory<byte> Body => body;

    /// <summary>The broker drops a second message with this id, within its window for duplicates.</summary>
    public string? Id { get; init; }

    public List<(string Name, string Value)>? MoreHeaders { get; init; }

    /// <summary>False to have the broker say nothing, whether it stores the message or not.</summary>
    public bool WantsReceipt { get; set; } = true;

    /// <summary>Only if the stream's last message had this id.</summary>
    public string? AfterId { get; set; }

    /// <summary>Only if the stream's last message had this sequence number.</summary>
    public long? AfterSequence { get; set; }

    /// <summary>Only if the subject's last message has this sequence number, or 0 for none.</summary>
    public long? AfterSubjectSequence { get; set; }
}
