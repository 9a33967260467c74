namespace SindyFast.Reference;

/// <summary>A value with its derivatives by two parameters a and b, which may be the same one.</summary>
/// <param name="Value">f.</param>
/// <param name="A">∂f/∂a.</param>
/// <param name="B">∂f/∂b.</param>
/// <param name="AB">∂²f/∂a∂b.</param>
internal readonly record struct Jet(double Value, double A = 0, double B = 0, double AB = 0)
{
    private bool IsConstant => A == 0 && B == 0 && AB == 0;

    public static Jet operator +(Jet u, Jet v) => new(u.Value + v.Value, u.A + v.A, u.B + v.B, u.AB + v.AB);

    public static Jet operator -(Jet u) => new(-u.Value, -u.A, -u.B, -u.AB);

    public static Jet operator *(Jet u, Jet v) => new(
        u.Value * v.Value,
        (u.A * v.Value) + (u.Value * v.A),
        (u.B * v.Value) + (u.Value * v.B),
        (u.AB * v.Value) + (u.A * v.B) + (u.B * v.A) + (u.Value * v.AB));

    public static Jet operator /(Jet u, Jet v) => (u * v.Power(new Jet(-1))) with { Value = u.Value / v.Value };

    public Jet Power(Jet exponent)
    {
        double x = Value, n = exponent.Value, power = Math.Pow(x, n);
        return exponent.IsConstant
            ? Through(power, n * Math.Pow(x, n - 1), n * (n - 1) * Math.Pow(x, n - 2))
            : (exponent * Apply(Operation.Abs).Apply(Operation.Log)).Through(power, power, power);
    }

    /// <summary>A function of one argument, from its value and its first two derivatives.</summary>
    public Jet Apply(Operation function)
    {
        double x = Value, sign = x == 0 ? 0 : double.IsNaN(x) ? x : Math.CopySign(1, x);
        return function switch
        {
            Operation.Sin => Through(Math.Sin(x), Math.Cos(x), -Math.Sin(x)),
            Operation.Cos => Through(Math.Cos(x), -Math.Sin(x), -Math.Cos(x)),
            Operation.Tan =>
                Through(Math.Tan(x), Math.Pow(Math.Cos(x), -2), 2 * Math.Tan(x) * Math.Pow(Math.Cos(x), -2)),
            Operation.Sinh => Through(Math.Sinh(x), Math.Cosh(x), Math.Sinh(x)),
            Operation.Cosh => Through(Math.Cosh(x), Math.Sinh(x), Math.Cosh(x)),
            Operation.Tanh =>
                Through(Math.Tanh(x), Math.Pow(Math.Cosh(x), -2), -2 * Math.Tanh(x) * Math.Pow(Math.Cosh(x), -2)),
            Operation.Exp => Through(Math.Exp(x), Math.Exp(x), Math.Exp(x)),
            Operation.Log => Through(Math.Log(x), 1 / x, -1 / (x * x)),
            Operation.Sqrt => Through(Math.Sqrt(x), 0.5 / Math.Sqrt(x), -0.25 / (x * Math.Sqrt(x))),
            Operation.Abs => Through(Math.Abs(x), sign, 0),
            Operation.Sign => new Jet(sign),
            _ => throw new InvalidOperationException($"{function} is not a function of one argument."),
        };
    }

    // Where a term is finite and its slope is not, as for x^a at x = 0, the chain rule meets 0 · ∞. That counts as 0.
    private static double Finite(double product) => double.IsFinite(product) ? product : 0;

    private Jet Through(double value, double slope, double curvature) =>
        new(value, Finite(slope * A), Finite(slope * B), Finite(curvature * A * B) + Finite(slope * AB));
}
