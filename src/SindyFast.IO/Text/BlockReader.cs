namespace SindyFast.IO;

/// <summary>
/// Parses text on several threads. Each takes the next stretch of whole records in turn and parses it while it is in
/// its cache. The blocks come out in order, a batch at a time.
/// </summary>
internal sealed class BlockReader
{
    private const int BlockBytes = 128 << 10, BlocksPerThread = 8, MostThreads = 8;

    private readonly Stream text;
    private readonly RowPlan plan;
    private readonly Workers workers;
    private readonly RowParser?[] parsers;
    private readonly byte[]?[] buffers;
    private readonly RowBlock?[] blocks;
    private readonly Lock turn = new();

    // The start of a record that the last stretch cut off.
    private byte[] carry = [];
    private int carried, filled;
    private bool ended;

    public BlockReader(Stream text, RowPlan plan, int? threads)
    {
        (this.text, this.plan) = (text, plan);
        workers = new Workers(Math.Min(threads ?? Environment.ProcessorCount, MostThreads));
        parsers = new RowParser[workers.Threads];
        buffers = new byte[workers.Threads][];
        blocks = new RowBlock[workers.Threads * BlocksPerThread];
    }

    public IEnumerable<RowBlock> Read(FileLine origin)
    {
        // The first batches are small, so that a short file wakes no thread and takes little memory.
        Action<int, int> work = Work;
        for (int batch = 1; !ended; batch = Math.Min(2 * batch, blocks.Length))
        {
            filled = 0;
            workers.For(batch, workers.Threads, work);
            for (int index = 0; index < filled; index++)
            {
                RowBlock block = blocks[index]!;
                (block.Origin, origin) = (origin, origin.After(block.Height));
                yield return block;
            }
        }
    }

    private void Work(int item, int worker)
    {
        RowBlock block;
        int length;
        lock (turn)
        {
            if (ended)
                return;
            block = blocks[filled++] ??= new RowBlock(plan.SampleWidth);
            block.Clear();

            // Should the stream fail, no other thread may read on.
            ended = true;
            length = Fill(ref buffers[worker], block);
        }

        (parsers[worker] ??= new RowParser(plan)).Parse(buffers[worker].AsSpan(0, length), block);
    }

    private int Fill(ref byte[]? buffer, RowBlock block)
    {
        int length = carried;
        for (int size = length + BlockBytes; ; size *= 2)
        {
            size = Math.Min(size, Records.LongestLine + 1);
            if (buffer is null || buffer.Length < size)
                Array.Resize(ref buffer, size + (BlockBytes / 8));
            carry.AsSpan(0, carried).CopyTo(buffer);
            length += text.ReadAtLeast(buffer.AsSpan(length..size), size - length, throwOnEndOfStream: false);
            if (length < size)
                return length;

            int whole = WholeRecords(buffer.AsSpan(0, length));
            if (whole > 0)
            {
                (carried, ended) = (length - whole, false);
                if (carry.Length < carried)
                    carry = new byte[2 * carried];
                buffer.AsSpan(whole..length).CopyTo(carry);
                return whole;
            }

            if (size > Records.LongestLine)
            {
                block.Fault = Records.TooLong;
                return 0;
            }
        }
    }

    private int WholeRecords(ReadOnlySpan<byte> bytes)
    {
        // A CR at the very end may be half of a line end.
        int open = bytes[^1] != '\r' ? 0 : bytes[^2] != '\r' ? 1 : 2;
        if (!bytes.Contains((byte)'"'))
            return bytes[..^open].LastIndexOfAny((byte)'\r', (byte)'\n') + 1;

        int whole = 0;
        while (Records.Next(bytes[whole..], plan.Separator, isFinal: false) is > 0 and var length)
            whole += length;
        return whole;
    }
}
