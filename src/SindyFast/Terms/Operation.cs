using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SindyFast;

/// <summary>What a node of an <see cref="ExpressionGraph"/> computes.</summary>
internal enum Operation
{
    Constant,
    Variable,
    Parameter,
    Time,

    /// <summary>A term that the user supplied as code.</summary>
    Custom,
    Copy,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    Power,

    /// <summary>A small whole power, by multiplication.</summary>
    IntegerPower,

    /// <summary>A product of the chain rule, which is 0 where it would not be finite.</summary>
    Chain,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Exp,
    Log,
    Sqrt,
    Abs,
    Sign,
    Min,
    Max,
}

/// <summary>The arithmetic of each <see cref="Operation"/>, on one value and on a column.</summary>
internal static class Operations
{
    /// <summary>The functions that an expression may call, in the order of their operations.</summary>
    public static readonly string[] Functions =
        ["sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "sqrt", "abs", "sign", "min", "max"];

    public static string NameOf(Operation function) => Functions[function - Operation.Sin];

    public static Operation? FunctionNamed(string name) =>
        Array.IndexOf(Functions, name) is >= 0 and int index ? Operation.Sin + index : null;

    /// <summary><paramref name="value"/> is the node's own: a constant, or a whole exponent.</summary>
    [MethodImpl(Jit.Hot)]
    public static double Apply(Operation operation, double left, double right, double value) => operation switch
    {
        Operation.Constant => value,
        Operation.Add => left + right,
        Operation.Subtract => left - right,
        Operation.Multiply => left * right,
        Operation.Divide => left / right,
        Operation.Negate => -left,
        Operation.Power => Math.Pow(left, right),
        Operation.IntegerPower => IntegerPower(left, (int)value),
        Operation.Chain => FiniteOrZero(left * right),
        Operation.Sin => Math.Sin(left),
        Operation.Cos => Math.Cos(left),
        Operation.Tan => Math.Tan(left),
        Operation.Sinh => Math.Sinh(left),
        Operation.Cosh => Math.Cosh(left),
        Operation.Tanh => Math.Tanh(left),
        Operation.Exp => Math.Exp(left),
        Operation.Log => Math.Log(left),
        Operation.Sqrt => Math.Sqrt(left),
        Operation.Abs => Math.Abs(left),
        Operation.Sign => left > 0 ? 1 : left < 0 ? -1 : left,
        Operation.Min => Math.Min(left, right),
        Operation.Max => Math.Max(left, right),
        _ => left,
    };

    /// <summary>The same on columns. <paramref name="result"/> overlaps neither operand.</summary>
    public static void Apply(
        Operation operation, ReadOnlySpan<double> left, ReadOnlySpan<double> right, double value, Span<double> result)
    {
        switch (operation)
        {
            case Operation.Copy: left.CopyTo(result); break;
            case Operation.Add: TensorPrimitives.Add(left, right, result); break;
            case Operation.Subtract: TensorPrimitives.Subtract(left, right, result); break;
            case Operation.Divide: TensorPrimitives.Divide(left, right, result); break;
            case Operation.Negate: TensorPrimitives.Negate(left, result); break;
            case Operation.Power: TensorPrimitives.Pow(left, right, result); break;
            case Operation.IntegerPower: IntegerPower(left, (int)value, result); break;
            case Operation.Sin: Transcendental.Sin(left, result); break;
            case Operation.Cos: Transcendental.Cos(left, result); break;
            case Operation.Tan: ColumnFunctions.Tan(left, result); break;
            case Operation.Sinh: ColumnFunctions.Sinh(left, result); break;
            case Operation.Cosh: ColumnFunctions.Cosh(left, result); break;
            case Operation.Tanh: ColumnFunctions.Tanh(left, result); break;
            case Operation.Exp: Transcendental.Exp(left, result); break;
            case Operation.Log: TensorPrimitives.Log(left, result); break;
            case Operation.Sign: ColumnFunctions.Sign(left, result); break;
            case Operation.Sqrt: TensorPrimitives.Sqrt(left, result); break;
            case Operation.Abs: TensorPrimitives.Abs(left, result); break;
            case Operation.Min: TensorPrimitives.Min(left, right, result); break;
            case Operation.Max: TensorPrimitives.Max(left, right, result); break;
            case Operation.Chain:
                Elementwise.Multiply(left, right, result);
                ColumnFunctions.FiniteOrZero(result, result);
                break;
            default: throw new InvalidOperationException($"{operation} is not computed on columns.");
        }
    }

    private static double FiniteOrZero(double value) => double.IsFinite(value) ? value : 0;

    // Square and multiply, from the exponent's highest bit down. Both forms round alike.
    private static double IntegerPower(double value, int exponent)
    {
        int size = Math.Abs(exponent);
        double power = value;
        for (int bit = int.Log2(size) - 1; bit >= 0; bit--)
            power = ((size >> bit) & 1) == 1 ? power * power * value : power * power;
        return exponent < 0 ? 1 / power : power;
    }

    private static void IntegerPower(ReadOnlySpan<double> values, int exponent, Span<double> powers)
    {
        int size = Math.Abs(exponent);
        values.CopyTo(powers);
        for (int bit = int.Log2(size) - 1; bit >= 0; bit--)
        {
            Elementwise.Multiply(powers, powers, powers);
            if (((size >> bit) & 1) == 1)
                Elementwise.Multiply(powers, values, powers);
        }

        if (exponent < 0)
            TensorPrimitives.Divide(1, powers, powers);
    }
}
