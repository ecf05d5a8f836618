using System.Buffers.Binary;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>
/// Takes every header that is not text out of a message's properties. The client cannot read all that AMQP allows
/// there, and closes the connection on a message that it cannot read, however often that is delivered.
/// </summary>
/// <remarks>
/// The layout is in sections 4.2.5.5 and 4.2.6.1 of AMQP 0-9-1, with RabbitMQ's letters for the types.
/// </remarks>
internal static class PlainHeaders
{
    /// <summary>The flags follow the class, a weight and the size of the body.</summary>
    private const int PlaceOfFlags = sizeof(ushort) + sizeof(ushort) + sizeof(ulong);

    // The properties come in the order of their flags. Only these two texts stand before the headers.
    private const ushort HasContentType = 1 << 15;
    private const ushort HasContentEncoding = 1 << 14;
    private const ushort HasHeaders = 1 << 13;

    /// <summary>Rewrites the payload of a content header frame in place.</summary>
    /// <returns>Its new length.</returns>
    public static int Filter(Span<byte> payload)
    {
        var flags = BinaryPrimitives.ReadUInt16BigEndian(payload[PlaceOfFlags..]);
        if ((flags & HasHeaders) == 0)
        {
            return payload.Length;
        }

        var place = PlaceOfFlags + sizeof(ushort);
        place += (flags & HasContentType) == 0 ? 0 : 1 + payload[place];
        place += (flags & HasContentEncoding) == 0 ? 0 : 1 + payload[place];
        var tableStart = place + sizeof(int);
        var length = BinaryPrimitives.ReadInt32BigEndian(payload[place..]);
        var kept = KeepTexts(payload.Slice(tableStart, length));

        BinaryPrimitives.WriteInt32BigEndian(payload[place..], kept);
        payload[(tableStart + length)..].CopyTo(payload[(tableStart + kept)..]);
        return payload.Length - (length - kept);
    }

    // Moves the fields that are text to the front, and returns their length. Nothing is kept after an unknown type.
    private static int KeepTexts(Span<byte> table)
    {
        var kept = 0;
        var rest = table;
        while (!rest.IsEmpty && 1 + rest[0] is var placeOfType && placeOfType < rest.Length)
        {
            var type = (char)rest[placeOfType];
            var length = placeOfType + 1 + LengthOfValue(type, rest[(placeOfType + 1)..]);
            if (length is not { } known || known > rest.Length)
            {
                break;
            }

            var field = rest[..(int)known];
            rest = rest[field.Length..];
            if (type == 'S')
            {
                field.CopyTo(table[kept..]);
                kept += field.Length;
            }
        }

        return kept;
    }

    private static long? LengthOfValue(char type, ReadOnlySpan<byte> value) =>
        type switch
        {
            'V' => 0,
            't' or 'b' or 'B' => sizeof(byte),
            's' or 'u' => sizeof(short),
            'I' or 'i' or 'f' => sizeof(int),
            'D' => sizeof(byte) + sizeof(int),
            'l' or 'L' or 'd' or 'T' => sizeof(long),
            'S' or 'x' or 'A' or 'F' when value.Length >= sizeof(uint) => sizeof(uint)
                + (long)BinaryPrimitives.ReadUInt32BigEndian(value),
            _ => null,
        };
}
