namespace QcdMdp;

/// <summary>
/// Arrays of a known length in saved state. Where most entries are 0, a run of those is stored as its length.
/// </summary>
internal static class SavedNumbers
{
    public static void WriteAll(this BinaryWriter writer, float[] numbers) =>
        Write(writer, numbers.Length, i => numbers[i] == 0, i => writer.Write(numbers[i]));

    public static void WriteAll(this BinaryWriter writer, double[] numbers) =>
        Write(writer, numbers.Length, i => numbers[i] == 0, i => writer.Write(numbers[i]));

    /// <summary>Fills an array and returns it.</summary>
    public static float[] ReadAll(this BinaryReader reader, float[] numbers)
    {
        Array.Clear(numbers);
        Read(reader, numbers.Length, i => numbers[i] = reader.ReadSingle());
        return numbers;
    }

    /// <inheritdoc cref="ReadAll(BinaryReader, float[])"/>
    public static double[] ReadAll(this BinaryReader reader, double[] numbers)
    {
        Array.Clear(numbers);
        Read(reader, numbers.Length, i => numbers[i] = reader.ReadDouble());
        return numbers;
    }

    /// <summary>Writes every number, for those that are seldom 0.</summary>
    public static void WriteEach(this BinaryWriter writer, ReadOnlySpan<double> numbers)
    {
        foreach (var number in numbers)
        {
            writer.Write(number);
        }
    }

    public static void ReadEach(this BinaryReader reader, Span<double> numbers)
    {
        foreach (ref var number in numbers)
        {
            number = reader.ReadDouble();
        }
    }

    /// <summary>A count or a place, from 0 to below a limit.</summary>
    public static int ReadBelow(this BinaryReader reader, int limit)
    {
        var number = reader.Read7BitEncodedInt();
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)number, (uint)limit);
        return number;
    }

    private static void Write(BinaryWriter writer, int length, Func<int, bool> isZero, Action<int> writeEntry)
    {
        var zeros = 0;
        for (var i = 0; i < length; i++)
        {
            if (isZero(i))
            {
                zeros++;
                continue;
            }

            writer.Write7BitEncodedInt(zeros);
            writeEntry(i);
            zeros = 0;
        }

        writer.Write7BitEncodedInt(zeros);
    }

    private static void Read(BinaryReader reader, int length, Action<int> readEntry)
    {
        for (var i = reader.ReadBelow(length + 1); i < length; i += 1 + reader.ReadBelow(length - i))
        {
            readEntry(i);
        }
    }
}
