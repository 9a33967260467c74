namespace SindyFast;

/// <summary>The settings of one fit. The default is SR3 at threshold 0.1 on polynomials up to degree 2.</summary>
public sealed record FitOptions : ProblemOptions
{
    /// <summary>What chooses the terms.</summary>
    public Optimizer Optimizer { get; init => field = OptionRange.Given(value, "The optimizer"); } = new Sr3();

    /// <summary>What follows the optimizer.</summary>
    public Refit Refit { get; init => field = OptionRange.Defined(value, "The refit"); }

    /// <summary>
    /// Whether to integrate the equations over windows and take no differences, which suits noisy data. The windows' width
    /// comes from the data.
    /// </summary>
    public bool Weak { get; init; }

    /// <summary>Linear equations that the coefficients must satisfy.</summary>
    public IReadOnlyList<Constraint> Constraints { get; init => field = OptionRange.List(value, "The constraints"); } = [];

    /// <summary>How many other starts to try for the parameters inside terms. 0 descends from the given start alone.</summary>
    public int Restarts { get; init => field = OptionRange.AtLeast(value, 0, "The number of restarts"); } = 8;

    /// <summary>The seed of the restarts.</summary>
    public int Seed { get; init; }

    /// <summary>Whether to keep the objective after each iteration, in <see cref="FitReport.Objective"/>.</summary>
    public bool RecordObjective { get; init; }
}
