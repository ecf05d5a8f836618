namespace QcdMdp.Keys;

/// <summary>
/// One key's state as bytes: the unit of a snapshot and of every store. Inside the frame of <see cref="SavedKey"/> come
/// the last step, state and mode, then (from version 2) what <see cref="StepFilter"/> knows, then the belief.
/// </summary>
/// <remarks>
/// To add a field: raise <see cref="SavedKey.CurrentVersion"/>, and read the field only from then on.
/// </remarks>
internal static class ControllerCodec
{
    // The bits that say which rare parts follow.
    private const int HasJump = 1;
    private const int HasDebt = 2;

    // A worker saves every key of every batch, so each thread keeps its buffer.
    [ThreadStatic]
    private static BinaryWriter? _writer;

    public static byte[] Save(Controller controller)
    {
        var writer = _writer ??= new BinaryWriter(new MemoryStream());
        var buffer = (MemoryStream)writer.BaseStream;
        buffer.SetLength(0);

        writer.Write(controller.LastStep);
        writer.Write(controller.LastState);
        writer.Write((byte)controller.Mode);
        WriteFilter(controller, writer);
        controller.SaveBelief(writer);

        var fields = buffer.GetBuffer().AsSpan(0, (int)buffer.Length);
        return SavedKey.Frame(SavedKey.CurrentVersion, controller.Identity.Text, controller.Key, fields);
    }

    /// <summary>
    /// Reads saved state into a controller that is new, or has just been through <see cref="Clear"/>.
    /// </summary>
    /// <exception cref="Streaming.StateException">The bytes are not a whole state of this key and plan.</exception>
    public static void Load(Controller controller, ReadOnlySpan<byte> saved)
    {
        var (version, fields) = SavedKey.Open(controller.Identity.Text, controller.Key, saved);
        using var reader = new BinaryReader(new MemoryStream(fields));
        try
        {
            controller.LastStep = reader.ReadInt64();
            controller.LastState = reader.ReadInt32();
            controller.Mode = (Mode)reader.ReadByte();
            if (version == 1)
            {
                controller.Stage = KeyStage.HasTransitions;
            }
            else
            {
                ReadFilter(controller, reader);
            }

            controller.LoadBelief(reader, version);
        }
        catch (Exception e) when (e is IOException or FormatException or IndexOutOfRangeException or ArgumentException)
        {
            throw SavedKey.Damaged(controller.Key, e);
        }

        if (reader.BaseStream.Position != fields.Length || !Enum.IsDefined(controller.Mode))
        {
            throw SavedKey.Damaged(controller.Key);
        }
    }

    /// <summary>Makes a controller as it was when it was created.</summary>
    public static void Clear(Controller controller)
    {
        controller.Restart();
        controller.LastStep = 0;
        controller.LastState = 0;
        controller.Stage = KeyStage.New;
        controller.OpenSteps = 0;
        controller.Jump = null;
        controller.ProbeDebt = 0;
    }

    private static void WriteFilter(Controller controller, BinaryWriter writer)
    {
        writer.Write((byte)controller.Stage);
        writer.Write(controller.OpenSteps);
        writer.Write((byte)((controller.Jump is null ? 0 : HasJump) | (controller.ProbeDebt > 0 ? HasDebt : 0)));
        if (controller.ProbeDebt > 0)
        {
            writer.Write(controller.ProbeDebt);
        }

        if (controller.Jump is { } jump)
        {
            writer.Write(jump.StepBefore);
            writer.Write((byte)jump.Votes);
            writer.Write(jump.StateBefore.Length);
            writer.Write(jump.StateBefore);
        }
    }

    private static void ReadFilter(Controller controller, BinaryReader reader)
    {
        controller.Stage = (KeyStage)reader.ReadByte();
        controller.OpenSteps = reader.ReadByte();
        var parts = reader.ReadByte();
        controller.ProbeDebt = (parts & HasDebt) == 0 ? 0 : reader.ReadSingle();
        if ((parts & HasJump) == 0)
        {
            return;
        }

        var stepBefore = reader.ReadInt64();
        var votes = reader.ReadByte();
        var length = reader.ReadInt32();
        ArgumentOutOfRangeException.ThrowIfGreaterThan(length, reader.BaseStream.Length);
        controller.Jump = new StepJump(stepBefore, reader.ReadBytes(length)) { Votes = votes };
    }
}
