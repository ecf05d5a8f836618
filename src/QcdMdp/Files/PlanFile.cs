using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using QcdMdp.Planning;

namespace QcdMdp.Files;

/// <summary>
/// The plan file, little-endian: "QCDPLAN", a 16-bit version, the 32-bit length of the body, the body, and the SHA-256
/// of the body. The body is the scenario's JSON, its <see cref="PlanSolution"/>, and one for each different setting of
/// its items, in order. In it, each text and list follows its 32-bit length.
/// </summary>
internal static class PlanFile
{
    private const ushort Version = 1;

    /// <summary>Beyond the largest plan that can be solved.</summary>
    private const int LongestBody = 1 << 30;

    /// <summary>A body is read in pieces, so that a damaged length reserves no memory.</summary>
    private const int PieceBytes = 1 << 16;

    private static ReadOnlySpan<byte> Magic => "QCDPLAN"u8;

    public static void Write(Plan plan, Stream stream)
    {
        using var body = new MemoryStream();
        using var writer = new BinaryWriter(body);
        WriteText(writer, plan.Scenario.ToJson());
        Plan[] plans = [plan, .. plan.Scenario.Items.Keys.Select(plan.For).Where(item => item != plan).Distinct()];
        WriteList(writer, plans, each => WriteSolution(writer, each));

        var bytes = body.GetBuffer().AsSpan(0, (int)body.Length);
        using var output = new BinaryWriter(stream, Encoding.UTF8, leaveOpen: true);
        output.Write(Magic);
        output.Write(Version);
        output.Write(bytes.Length);
        output.Write(bytes);
        output.Write(SHA256.HashData(bytes));
    }

    /// <summary>
    /// True for a file that begins as a plan does. A pipe is not looked at, since that would use it up.
    /// </summary>
    public static bool IsAt(string path)
    {
        try
        {
            var target = File.ResolveLinkTarget(path, returnFinalTarget: true) as FileInfo ?? new(path);
            using var file = target.Length > 0 ? File.OpenRead(path) : Stream.Null;
            return Magic.SequenceEqual(Take(file, Magic.Length));
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    /// <param name="stream">Read to the end of the plan, and no further.</param>
    /// <param name="place">What to call it in a message.</param>
    public static Plan Read(Stream stream, string place)
    {
        var stored = new StoredState(place, "make it again with qcdmdp plan");
        using var reader = new BinaryReader(new MemoryStream(ReadBody(stream, stored)));
        try
        {
            var scenario = ScenarioFile.Parse(ReadText(reader), folder: null);
            return Planner.Plan(scenario, WorkContext.None, ReadList(reader, () => ReadSolution(reader)));
        }
        catch (Exception e) when (e is EndOfStreamException or FormatException or ScenarioException)
        {
            throw stored.Damaged("what it holds does not fit together", e);
        }
    }

    private static byte[] ReadBody(Stream stream, StoredState stored)
    {
        byte[] Next(int count) => Take(stream, count) ?? throw stored.Damaged("it ends early");
        if (!Magic.SequenceEqual(Take(stream, Magic.Length)))
        {
            throw stored.Damaged("it does not begin as a plan file does");
        }

        var version = BinaryPrimitives.ReadUInt16LittleEndian(Next(sizeof(ushort)));
        stored.EnsureReadable(version, Version);
        var length = BinaryPrimitives.ReadInt32LittleEndian(Next(sizeof(int)));
        if (version == 0 || length is < 0 or > LongestBody)
        {
            throw stored.Damaged("its heading is impossible");
        }

        var body = Next(length);
        var isWhole = SHA256.HashData(body).AsSpan().SequenceEqual(Next(SHA256.HashSizeInBytes));
        return isWhole ? body : throw stored.Damaged("its checksum does not match");
    }

    // Null if the stream ends first.
    private static byte[]? Take(Stream stream, int count)
    {
        using var taken = new MemoryStream();
        var piece = new byte[Math.Min(count, PieceBytes)];
        while (taken.Length < count)
        {
            var length = stream.Read(piece, 0, (int)Math.Min(piece.Length, count - taken.Length));
            if (length == 0)
            {
                return null;
            }

            taken.Write(piece, 0, length);
        }

        return taken.ToArray();
    }

    private static void WriteSolution(BinaryWriter writer, Plan plan)
    {
        WriteList(writer, plan.Solution.Policies, policy => WriteList(writer, policy, writer.Write7BitEncodedInt));
        WriteList(writer, plan.Solution.Figures, writer.Write);
        WriteList(writer, plan.Notes, note => WriteText(writer, note));
    }

    private static PlanSolution ReadSolution(BinaryReader reader) =>
        new(ReadList(reader, () => ReadList(reader, reader.Read7BitEncodedInt)), ReadList(reader, reader.ReadDouble))
        {
            Notes = ReadList(reader, () => ReadText(reader)),
        };

    private static void WriteText(BinaryWriter writer, string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }

    private static string ReadText(BinaryReader reader) =>
        Encoding.UTF8.GetString(reader.ReadBytes(ReadLength(reader)));

    private static void WriteList<T>(BinaryWriter writer, IReadOnlyList<T> list, Action<T> write)
    {
        writer.Write(list.Count);
        foreach (var entry in list)
        {
            write(entry);
        }
    }

    private static T[] ReadList<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, ReadLength(reader)).Select(_ => read())];

    // Every entry takes at least a byte.
    private static int ReadLength(BinaryReader reader)
    {
        var length = reader.ReadInt32();
        var bytesLeft = reader.BaseStream.Length - reader.BaseStream.Position;
        return length >= 0 && length <= bytesLeft ? length : throw new FormatException("A length is impossible.");
    }
}
