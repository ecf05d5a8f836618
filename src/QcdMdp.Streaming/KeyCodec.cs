namespace QcdMdp.Streaming;

/// <summary>One key's state as bytes: the unit of a snapshot and of every store. Not thread-safe.</summary>
internal sealed class KeyCodec : IDisposable
{
    private readonly MemoryStream _buffer = new();
    private readonly BinaryWriter _writer;

    public KeyCodec() => _writer = new BinaryWriter(_buffer);

    /// <exception cref="StateException">The bytes are not a whole state for this plan.</exception>
    public static Controller Decode(Plan plan, string key, byte[] bytes)
    {
        var controller = plan.For(key).CreateController();
        try
        {
            using var reader = new BinaryReader(new MemoryStream(bytes));
            controller.Load(reader);
            return reader.BaseStream.Position == bytes.Length
                ? controller
                : throw new FormatException("It is longer than a state is.");
        }
        catch (Exception e) when (e is IOException or FormatException or IndexOutOfRangeException or ArgumentException)
        {
            throw new StateException(
                $"The saved state of key {MessageText.Quote(key)} is damaged. Restore a backup.",
                e
            );
        }
    }

    /// <summary>The state, valid until the next call.</summary>
    public ReadOnlySpan<byte> Encode(Controller controller)
    {
        _buffer.SetLength(0);
        controller.Save(_writer);
        return _buffer.GetBuffer().AsSpan(0, (int)_buffer.Length);
    }

    public void Dispose() => _writer.Dispose();
}
