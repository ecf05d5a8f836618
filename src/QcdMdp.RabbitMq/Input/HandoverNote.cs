using System.Text;

namespace QcdMdp.RabbitMq.Input;

/// <summary>What a worker tells the broker when it takes its turn, and ahead of each batch that it publishes.</summary>
/// <param name="Term">One more than that of the turn before.</param>
/// <param name="Owner">The name of the worker's state, which outlasts its restarts.</param>
/// <param name="HasLearned">True if that state has taken any message.</param>
/// <param name="Ids">
/// The id of each of the batch's outcomes, with the fingerprint of the message that it answers.
/// </param>
internal sealed record HandoverNote(
    long Term,
    ulong Owner,
    bool HasLearned,
    IReadOnlyList<(ulong Fingerprint, string Id)> Ids
)
{
    private const byte Version = 1;

    /// <summary>Null for a message that is no note of this version. The worker can do without it.</summary>
    public static HandoverNote? FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        try
        {
            if (reader.ReadByte() != Version)
            {
                return null;
            }

            var (term, owner, hasLearned) = (reader.ReadInt64(), reader.ReadUInt64(), reader.ReadBoolean());
            var ids = new List<(ulong, string)>();
            while (reader.BaseStream.Position < bytes.Length)
            {
                ids.Add((reader.ReadUInt64(), reader.ReadString()));
            }

            return new HandoverNote(term, owner, hasLearned, ids);
        }
        catch (Exception e) when (e is IOException or FormatException)
        {
            return null;
        }
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(Version);
        writer.Write(Term);
        writer.Write(Owner);
        writer.Write(HasLearned);
        foreach (var (fingerprint, id) in Ids)
        {
            writer.Write(fingerprint);
            writer.Write(id);
        }

        return bytes.ToArray();
    }
}
