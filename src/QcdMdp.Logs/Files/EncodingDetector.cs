using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace QcdMdp.Logs.Files;

/// <summary>Finds a table's encoding from all of its bytes, since the only accent may be on the last line.</summary>
internal sealed class EncodingDetector
{
    private const int BufferSize = 64 * 1024;

    /// <summary>Ctrl-Z, with which DOS ends a text file.</summary>
    private const byte DosEndOfFile = 0x1A;

    private readonly char[] _decoded = new char[BufferSize];
    private long _line = 1;
    private long? _firstInvalidLine;
    private long _nonAsciiBytes;

    // The non-ASCII bytes that come straight after two others.
    private long _bytesInRuns;

    // The bytes that valid UTF-8 took beyond one for each character.
    private long _continuationBytes;

    private EncodingDetector() { }

    // Western text has its accents one or two at a time. Longer runs are another script, and nothing says which.
    private bool LooksLikeWindows1252 =>
        _continuationBytes < Thresholds.Text.DamagedUtf8Share * _nonAsciiBytes
        && _bytesInRuns < Thresholds.Text.OtherScriptShare * _nonAsciiBytes;

    public static Encoding Detect(LogFile file)
    {
        if (file.DeclaredEncoding is { } declared)
        {
            return declared;
        }

        if (IsBinary(file.FirstBytes))
        {
            throw new LogException(
                $"{file.Name} is not text or a workbook. Export it as CSV, TSV, JSON Lines, xlsx or Parquet."
            );
        }

        var detector = new EncodingDetector();
        detector.Scan(file);
        if (detector._firstInvalidLine is not { } line)
        {
            return Encoding.UTF8;
        }

        if (detector.LooksLikeWindows1252)
        {
            return Encodings.Windows1252;
        }

        throw new LogException(
            Invariant(
                $"{file.Name} line {line} is not UTF-8, and the file does not look like Windows-1252 either. "
                    + $"Name its encoding with --encoding, such as windows-1251, gbk, shift_jis or utf-8."
            )
        );
    }

    private static bool IsBinary(byte[] firstBytes)
    {
        var controls = firstBytes.Count(value => value is < (byte)'\t' or (> (byte)'\r' and < DosEndOfFile));
        return controls > (Thresholds.Text.MaxControlShare * firstBytes.Length) + Thresholds.Text.StrayControls;
    }

    private void Scan(LogFile file)
    {
        using var stream = file.Open();
        var buffer = new byte[BufferSize];
        var carriedOver = 0;
        var hasEnded = false;
        while (!hasEnded)
        {
            var count = stream.Read(buffer.AsSpan(carriedOver));
            hasEnded = count == 0;
            var block = buffer.AsSpan(0, carriedOver + count);
            CountNonAscii(block);
            var unfinished = DecodeAsUtf8(block, isFinalBlock: hasEnded);
            unfinished.CopyTo(buffer);
            carriedOver = unfinished.Length;
        }
    }

    private void CountNonAscii(ReadOnlySpan<byte> block)
    {
        if (Ascii.IsValid(block))
        {
            return;
        }

        var runLength = 0;
        foreach (var value in block)
        {
            if (Ascii.IsValid(value))
            {
                runLength = 0;
                continue;
            }

            runLength++;
            _nonAsciiBytes++;
            if (runLength > 2)
            {
                _bytesInRuns++;
            }
        }
    }

    /// <returns>The start of a character that the next block will finish.</returns>
    private ReadOnlySpan<byte> DecodeAsUtf8(ReadOnlySpan<byte> block, bool isFinalBlock)
    {
        var rest = block;
        while (true)
        {
            var status = Utf8.ToUtf16(
                rest,
                _decoded,
                out var bytesRead,
                out var charsWritten,
                replaceInvalidSequences: false,
                isFinalBlock
            );
            _continuationBytes += bytesRead - charsWritten;
            _line += rest[..bytesRead].Count((byte)'\n');
            rest = rest[bytesRead..];
            if (status != OperationStatus.InvalidData)
            {
                return rest;
            }

            _firstInvalidLine ??= _line;
            rest = rest[1..];
        }
    }
}
