using System.Text;

namespace SindyFast.IO;

/// <summary>
/// Decodes a stream for Sep, in one pass and without seeking. Sep knows nothing of comments, and would let a quote in
/// one swallow the rows that follow, so such quotes become apostrophes here.
/// </summary>
internal sealed class TextSource(Stream stream, string path, ReadMeter meter) : TextReader
{
    /// <summary>What stands for a NUL, or for bytes that are not UTF-8.</summary>
    public const char Undecodable = '\uFFFD';

    private const int BlockBytes = 64 << 10;

    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private readonly byte[] bytes = new byte[BlockBytes];
    private readonly char[] chars = new char[Encoding.UTF8.GetMaxCharCount(BlockBytes)];
    private ReadOnlyMemory<char> waiting;
    private bool started, ended, inComment, inQuotes;
    private bool atLineStart = true;

    /// <summary>Whether the text decoded so far has a quote outside its comments.</summary>
    public bool HasQuotes { get; private set; }

    public override int Read(Span<char> buffer)
    {
        Fill();
        int count = Math.Min(buffer.Length, waiting.Length);
        waiting.Span[..count].CopyTo(buffer);
        waiting = waiting[count..];
        return count;
    }

    public override int Peek() => Fill() ? waiting.Span[0] : -1;

    public override int Read()
    {
        int next = Peek();
        if (next >= 0)
            waiting = waiting[1..];
        return next;
    }

    /// <summary>Puts text back, to be read again.</summary>
    public void Unread(string text) => waiting = string.Concat(text, waiting.Span).AsMemory();

    private bool Fill()
    {
        while (waiting.IsEmpty && !ended)
        {
            int count = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            meter.Advance(count);
            ended = count < bytes.Length;
            ReadOnlySpan<byte> block = bytes.AsSpan(0, count);
            if (!started)
            {
                if (Signature.Refusal(block) is { } refusal)
                    throw new InvalidInputException($"{Printable.Escape(path)} {refusal}");
                while (block.StartsWith(Encoding.UTF8.Preamble))
                    block = block[Encoding.UTF8.Preamble.Length..];
                started = true;
            }

            Memory<char> text = chars.AsMemory(0, decoder.GetChars(block, chars, flush: ended));

            // .NET's number parser ignores trailing NULs, so it would accept a number that a crash cut short.
            text.Span.Replace('\0', Undecodable);
            DisarmComments(text.Span);
            waiting = text;
        }

        return !waiting.IsEmpty;
    }

    private void DisarmComments(Span<char> text)
    {
        for (int at = 0; at < text.Length; at++)
        {
            Span<char> rest = text[at..];
            int next = inComment ? rest.IndexOfAny('\r', '\n', '"') : rest.IndexOfAny('#', '"');
            if (next < 0)
                break;

            at += next;
            if (text[at] != '"')
                inComment = text[at] == '#' && !inQuotes && EndsAtLineStart(text[..at]);
            else if (inComment)
                text[at] = '\'';
            else
                (inQuotes, HasQuotes) = (!inQuotes, true);
        }

        atLineStart = EndsAtLineStart(text);
    }

    private bool EndsAtLineStart(ReadOnlySpan<char> text) =>
        text.TrimEnd(Cells.Indent) is [.., char last] ? last is '\r' or '\n' : atLineStart;
}
