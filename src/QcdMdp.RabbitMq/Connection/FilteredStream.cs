using System.Buffers;
using System.Buffers.Binary;
using System.IO.Pipelines;
using System.Net.Sockets;

namespace QcdMdp.RabbitMq.Connection;

/// <summary>
/// The stream between the client and the broker, which gives the client only <see cref="PlainHeaders"/>. It is a
/// <see cref="NetworkStream"/> only because the client takes no other kind.
/// </summary>
/// <param name="socket">The connection.</param>
/// <param name="inner">Its bytes, with TLS taken off.</param>
internal sealed class FilteredStream(Socket socket, Stream inner) : NetworkStream(socket)
{
    private const byte ContentHeaderFrame = 2;

    // A frame is its type, its channel and its payload's length, then the payload and one byte to end it.
    private const int PlaceOfLength = sizeof(byte) + sizeof(ushort);
    private const int PlaceOfPayload = PlaceOfLength + sizeof(int);

    /// <summary>Far above a broker's frames, which are 128 KB unless it is set otherwise.</summary>
    private const int LongestFrame = 1 << 26;

    private const int BufferBytes = 1 << 16;

    private readonly PipeReader _incoming = PipeReader.Create(inner, new(bufferSize: BufferBytes));
    private readonly ArrayBufferWriter<byte> _frames = new();
    private ReadOnlyMemory<byte> _unread;

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        while (_unread.IsEmpty)
        {
            var result = await _incoming.ReadAsync(cancellationToken).ConfigureAwait(false);
            _incoming.AdvanceTo(TakeWholeFrames(result.Buffer), examined: result.Buffer.End);
            if (_unread.IsEmpty && result.IsCompleted)
            {
                return 0;
            }
        }

        var count = Math.Min(buffer.Length, _unread.Length);
        _unread[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        inner.WriteAsync(buffer, cancellationToken);

    public override Task FlushAsync(CancellationToken cancellationToken) => inner.FlushAsync(cancellationToken);

    // Left as they are, the other ways to read and write would pass both the filter and TLS by.
    public override int Read(Span<byte> buffer) => throw new NotSupportedException();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override void Write(ReadOnlySpan<byte> buffer) => inner.Write(buffer);

    public override void Write(byte[] buffer, int offset, int count) => inner.Write(buffer, offset, count);

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        inner.WriteAsync(buffer, offset, count, cancellationToken);

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }

    // Returns where the first frame starts that has not all come.
    private SequencePosition TakeWholeFrames(ReadOnlySequence<byte> bytes)
    {
        _frames.ResetWrittenCount();
        Span<byte> start = stackalloc byte[PlaceOfPayload];
        while (bytes.Length >= PlaceOfPayload)
        {
            bytes.Slice(0, PlaceOfPayload).CopyTo(start);
            var length = PlaceOfPayload + (long)BinaryPrimitives.ReadUInt32BigEndian(start[PlaceOfLength..]) + 1;
            if (length > LongestFrame)
            {
                throw new IOException("it does not speak AMQP 0-9-1 on this port");
            }

            if (length > bytes.Length)
            {
                break;
            }

            var frame = _frames.GetSpan((int)length)[..(int)length];
            bytes.Slice(0, length).CopyTo(frame);
            bytes = bytes.Slice(length);
            _frames.Advance(frame[0] == ContentHeaderFrame ? FilterHeaders(frame) : frame.Length);
        }

        _unread = _frames.WrittenMemory;
        return bytes.Start;
    }

    // Returns the frame's new length.
    private static int FilterHeaders(Span<byte> frame)
    {
        var length = PlainHeaders.Filter(frame[PlaceOfPayload..^1]);
        BinaryPrimitives.WriteInt32BigEndian(frame[PlaceOfLength..], length);
        frame[PlaceOfPayload + length] = frame[^1];
        return PlaceOfPayload + length + 1;
    }
}
