using static SindyFast.Dop853Tableau;

namespace SindyFast.Tests;

/// <summary>Butcher's conditions: for each rooted tree up to a method's order, Σ bᵢ Φᵢ = 1 / γ.</summary>
public sealed class Dop853TableauTests
{
    private static readonly List<Tree> Trees = Grow(9);

    [Fact]
    public void The_trees_are_all_there() =>
        Assert.Equal([1, 1, 2, 4, 9, 20, 48, 115, 286], Trees.CountBy(tree => tree.Order).Select(count => count.Value));

    [Fact]
    public void Each_stage_is_at_the_sum_of_its_weights() =>
        Assert.Equal(Nodes, Stages.Select(row => row.Sum(entry => entry.Weight)), (a, b) => Math.Abs(a - b) < 1e-14);

    [Fact]
    public void The_solution_has_order_8() =>
        Assert.Equal(8, Order(tree => Dot(Stages[End], tree.Weights) - (1 / tree.Density)));

    [Fact]
    public void The_error_estimates_have_orders_5_and_3() => Assert.Equal(
        (5, 3), (Order(tree => Dot(FifthOrderError, tree.Weights)), Order(tree => Dot(ThirdOrderError, tree.Weights))));

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.85)]
    public void The_interpolant_has_order_7(double s) => Assert.Equal(7, Order(tree =>
    {
        double rise = Dot(Stages[End], tree.Weights), first = tree.Weights[0], last = tree.Weights[End];
        double[] terms =
            [rise, first - rise, (2 * rise) - first - last, .. Interpolant.Select(row => Dot(row, tree.Weights))];
        return terms.Select((term, k) => term * Math.Pow(s, (k / 2) + 1) * Math.Pow(1 - s, (k + 1) / 2))
            .Sum() - (Math.Pow(s, tree.Order) / tree.Density);
    }));

    private static int Order(Func<Tree, double> defect) => Trees.First(tree => Math.Abs(defect(tree)) > 1e-12).Order - 1;

    private static double Dot((int Stage, double Weight)[] row, double[] values) =>
        row.Sum(entry => entry.Weight * values[entry.Stage]);

    // Each tree is a smaller one with one more branch on its root, no earlier in the list than its other branches.
    private static List<Tree> Grow(int highest)
    {
        List<Tree> trees = [new Tree(1, 1, [.. Nodes.Select(_ => 1.0)], 0)];
        for (int order = 2; order <= highest; order++)
        {
            trees.AddRange((
                from trunk in trees
                from branch in trees.Index()
                where branch.Index >= trunk.LastBranch && trunk.Order + branch.Item.Order == order
                select new Tree(
                    order,
                    trunk.Density / trunk.Order * order * branch.Item.Density,
                    [.. Stages.Select((row, stage) => trunk.Weights[stage] * Dot(row, branch.Item.Weights))],
                    branch.Index)).ToList());
        }

        return trees;
    }

    private sealed record Tree(int Order, double Density, double[] Weights, int LastBranch);
}
