using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>
/// Which products of a tile's columns to compute, and where each lies in a flat vector of sums. Each group of four left
/// columns meets a prefix of the right columns, which begin with the left sides of the equations. Immutable.
/// </summary>
internal sealed class ProductPlan
{
    private const int Group = Products.Group;

    // A job's right columns stay in the second-level cache while its left columns pass by.
    private const int JobRights = 192;
    private const int JobGroups = 32;

    private readonly RowLayout layout;
    private readonly int[] leftOffsets;
    private readonly int[] rightOffsets;
    private readonly int[] reaches;
    private readonly int[] starts;
    private readonly (int FirstGroup, int FirstRight)[] jobs;

    // The slot of each product of basis columns i ≤ j, at j (j + 1) / 2 + i, and each basis column's place on the left.
    // Both are −1 for what is not computed.
    private readonly int[] slots;
    private readonly int[] places;

    private ProductPlan(RowLayout layout, int[] lefts, int[] rights, int[] reach)
    {
        this.layout = layout;
        int stride = Tile.StrideFor(layout.TileRows), groups = (lefts.Length + Group - 1) / Group;
        leftOffsets = [.. Enumerable.Range(0, groups * Group).Select(i => lefts[Math.Min(i, lefts.Length - 1)] * stride)];
        rightOffsets = [.. Enumerable.Range(layout.Basis, layout.Equations).Concat(rights).Select(column => column * stride)];
        reaches = [.. reach.Chunk(Group).Select(group => layout.Equations + group.Max())];
        starts = new int[groups + 1];
        for (int group = 0; group < groups; group++)
            starts[group + 1] = starts[group] + (Group * reaches[group]);

        var listed = new List<(int, int)>();
        for (int right = 0; right < rightOffsets.Length; right += JobRights)
        {
            for (int group = 0; group < groups; group += JobGroups)
            {
                if (reaches.Skip(group).Take(JobGroups).Max() > right)
                    listed.Add((group, right));
            }
        }

        jobs = [.. listed];
        slots = new int[layout.Basis * (layout.Basis + 1) / 2];
        places = new int[layout.Basis];
        Array.Fill(places, -1);
        for (int place = 0; place < lefts.Length; place++)
            places[lefts[place]] = place;
    }

    /// <summary>The number of sums, which is also the multiply-adds for each row.</summary>
    public int Length => starts[^1] + layout.Equations;

    /// <summary>The number of parts that threads can take. No two parts touch the same sum.</summary>
    public int Jobs => jobs.Length;

    /// <summary>Every product, with each moment of a polynomial's monomials computed about once.</summary>
    public static ProductPlan Whole(RowLayout layout, TermSet? polynomial)
    {
        MomentOrder? order = MomentOrder.Of(polynomial);
        int monomials = order?.Count ?? 0, others = layout.Basis - monomials;
        int[] lefts = new int[layout.Basis], rights = new int[layout.Basis], reach = new int[layout.Basis];
        for (int column = 0; column < layout.Basis; column++)
        {
            (int left, int right, int needed) = column < monomials ? order!.Place(column) : (column, column - layout.Basis, 0);
            (lefts[left], rights[others + right]) = (column, column);
            reach[left] = column < monomials ? others + needed : column - monomials + 1;
        }

        var plan = new ProductPlan(layout, lefts, rights, reach);
        var pairs = new (int Left, int Right)[monomials];
        for (int j = 0, entry = 0; j < layout.Basis; j++)
        {
            if (j < monomials)
                order!.Split(j, pairs);
            for (int i = 0; i <= j; i++)
            {
                plan.slots[entry++] = j < monomials ? plan.Slot(pairs[i].Left, others + pairs[i].Right)
                    : i < monomials ? plan.Slot(plan.places[i], j - monomials)
                    : plan.Slot(j, i - monomials);
            }
        }

        return plan;
    }

    /// <summary>Only the products in which one of some basis columns takes part.</summary>
    public static ProductPlan Touching(RowLayout layout, int[] columns)
    {
        var plan = new ProductPlan(
            layout, columns, [.. Enumerable.Range(0, layout.Basis)], [.. columns.Select(_ => layout.Basis)]);
        for (int j = 0, entry = 0; j < layout.Basis; j++)
        {
            for (int i = 0; i <= j; i++)
            {
                plan.slots[entry++] = plan.places[j] >= 0 ? plan.Slot(plan.places[j], i)
                    : plan.places[i] >= 0 ? plan.Slot(plan.places[i], j)
                    : -1;
            }
        }

        return plan;
    }

    [MethodImpl(Jit.Hot)]
    public void Add(Tile tile, int job, Span<double> sums)
    {
        (int firstGroup, int first) = jobs[job];
        ReadOnlySpan<double> values = tile.Values;
        for (int group = firstGroup; group < Math.Min(firstGroup + JobGroups, reaches.Length); group++)
        {
            int count = Math.Min(reaches[group] - first, JobRights);
            if (count > 0)
            {
                Products.Add(
                    values, leftOffsets.AsSpan(Group * group, Group), rightOffsets.AsSpan(first, count), tile.Rows,
                    sums[(starts[group] + (Group * first))..]);
            }
        }

        for (int equation = 0; job == 0 && equation < layout.Equations; equation++)
            sums[starts[^1] + equation] += TensorPrimitives.SumOfSquares<double>(tile[layout.Basis + equation]);
    }

    /// <summary>Writes the computed products to their places, and leaves the rest as they are.</summary>
    [MethodImpl(Jit.Hot)]
    public void Unpack(ReadOnlySpan<double> sums, Moments moments)
    {
        int basis = layout.Basis;
        Span<double> values = moments.Values;
        for (int j = 0, entry = 0; j < basis; j++)
        {
            for (int i = 0; i <= j; i++, entry++)
            {
                if (slots[entry] >= 0)
                    values[(j * basis) + i] = values[(i * basis) + j] = sums[slots[entry]];
            }

            for (int equation = 0; places[j] >= 0 && equation < layout.Equations; equation++)
                values[((basis + equation) * basis) + j] = sums[Slot(places[j], equation - layout.Equations)];
        }

        sums.Slice(starts[^1], layout.Equations).CopyTo(moments.Squares);
    }

    // Rights are counted from the first after the left sides.
    private int Slot(int left, int right) => starts[left / Group] + (Group * (layout.Equations + right)) + (left % Group);
}
