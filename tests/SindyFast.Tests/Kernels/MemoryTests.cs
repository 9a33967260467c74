using System.Runtime.CompilerServices;

namespace SindyFast.Tests;

public class MemoryTests
{
    [Fact]
    public void A_tiles_columns_start_on_cache_lines_and_do_not_overlap() => Assert.All(Enumerable.Range(1, 70), capacity =>
    {
        var tile = new Tile(3, capacity);
        for (int column = 0; column < 3; column++)
            tile[column].Fill(column);

        for (int column = 0; column < 3; column++)
        {
            Assert.Equal(0, Unsafe.ByteOffset(ref Unsafe.NullRef<double>(), ref tile[column][0]) % 64);
            Assert.Equal(Enumerable.Repeat((double)column, capacity), tile[column].ToArray());
        }
    });

    [Fact]
    public void Scratch_memory_is_reused_when_it_is_large_enough()
    {
        var scratch = new Scratch<double>();
        Span<double> first = scratch.TakeCopy([1, 2, 3]);
        Assert.Equal([1, 2, 3], first.ToArray());
        Assert.True(scratch.TakeCleared(2).Overlaps(first));
        Assert.Equal([0, 0], scratch.Memory.ToArray());
        Assert.Equal(9, scratch.Take(9).Length);
    }
}
