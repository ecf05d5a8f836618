using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace QcdMdp.Logs.Forms;

/// <summary>Finds the encoding of a table from all of its bytes, since the only accent may be on the last line.</summary>
internal static class TextEncoding
{
    public static Encoding Named(string name)
    {
        try
        {
            return Encodings.Named(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            throw new LogException(
                $"--encoding is {MessageText.Quote(name)}, which is not known. Use a name such as utf-8, windows-1251, gbk or shift_jis.",
                e
            );
        }
    }

    public static Encoding Of(Source source)
    {
        if (source.Declared is { } declared)
        {
            return declared;
        }
        if (source.Start.Count(b => b is < 9 or (> 13 and < 26)) > source.Start.Length / 20 + 2)
        {
            throw new LogException(
                $"{source.Name} is not text or a workbook. Export it as CSV, TSV, JSON Lines or xlsx."
            );
        }

        using var stream = source.Open();
        var bytes = new byte[1 << 16];
        var chars = new char[1 << 16];
        long line = 1,
            badLine = 0,
            accents = 0,
            high = 0,
            inRuns = 0;
        for (int kept = 0, count = 1; count > 0; )
        {
            count = stream.Read(bytes.AsSpan(kept));
            var rest = bytes.AsSpan(0, kept + count);
            for (var i = Ascii.IsValid(rest) ? rest.Length : 0; i < rest.Length; i++)
            {
                high += rest[i] >> 7;
                inRuns += i >= 2 ? (rest[i] & rest[i - 1] & rest[i - 2]) >> 7 : 0;
            }

            while (true)
            {
                var status = Utf8.ToUtf16(
                    rest,
                    chars,
                    out var read,
                    out var written,
                    replaceInvalidSequences: false,
                    isFinalBlock: count == 0
                );
                accents = accents + read - written;
                line = line + rest[..read].Count((byte)'\n');
                rest = rest[read..];
                if (status != OperationStatus.InvalidData)
                {
                    break;
                }
                badLine = badLine == 0 ? line : badLine;
                rest = rest[1..];
            }

            rest.CopyTo(bytes);
            kept = rest.Length;
        }

        // Western text has its accents one or two at a time. Longer runs are another script, and nothing in the file says which.
        return badLine == 0 ? Encoding.UTF8
            : accents * 10 < high && inRuns * 8 < high ? Encodings.Windows1252
            : throw new LogException(
                Invariant(
                    $"{source.Name} line {badLine} is not UTF-8, and the file does not look like Windows-1252 either. "
                ) + "Name its encoding with --encoding, such as windows-1251, gbk, shift_jis or utf-8."
            );
    }
}
